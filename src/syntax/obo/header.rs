//! The clauses before the first stanza.

use super::Mapper;
use super::annotation::OBO_IN_OWL;
use super::clause::Clause;
use super::identifiers::is_iri;
use crate::model::{Axiom, Term};
use crate::syntax::functional;
use crate::syntax::lexical::{Fault, OBO};
use crate::{Control, Error};

impl Mapper<'_, '_> {
    pub(super) fn header(&mut self, header: &[Clause<'_>]) {
        let document = &mut self.parsed.document;
        document.prefixes.clone_from(&self.ids.spaces);
        document
            .prefixes
            .extend([("obo".into(), OBO.into()), ("oboInOwl".into(), OBO_IN_OWL.into())]);
        document.iri = self.ids.ontology.as_deref().map(|id| self.terms.iri(&ontology_iri(id)));
        for clause in header {
            if let Err(fault) = self.header_clause(clause) {
                self.leave_out(fault, clause.line);
            }
        }
    }

    fn header_clause(&mut self, clause: &Clause<'_>) -> Result<(), Fault> {
        let mut value = clause.value();
        match (clause.tag, self.ids.ontology.as_deref()) {
            ("ontology" | "idspace", _) => {}
            ("data-version", Some(id)) if !is_iri(id) => {
                let version = value.text().replace(' ', "%20");
                let iri = if is_iri(&version) {
                    version
                } else {
                    format!("{OBO}{id}/{version}/{id}.owl")
                };
                self.parsed.document.version = Some(self.terms.iri(&iri));
            }
            ("import", _) => {
                let id = value.word()?;
                let is_file = id.ends_with(".obo") || id.ends_with(".owl");
                let iri = self.terms.iri(&if is_file { id.into() } else { ontology_iri(&id) });
                self.parsed.document.imports.push((iri, None));
                self.parsed.import_lines.push(clause.line);
            }
            ("subsetdef", _) => self.definition(clause, "SubsetProperty", "comment")?,
            ("synonymtypedef", _) => self.definition(clause, "SynonymTypeProperty", "name")?,
            ("owl-axioms", _) => self.embedded_axioms(&value.text(), clause.line)?,
            _ => {
                let annotation = self.annotation(clause)?;
                self.parsed.document.annotations.push(annotation);
            }
        }
        Ok(())
    }

    /// A subset or a type of synonyms is an annotation property below `parent`.
    fn definition(&mut self, clause: &Clause<'_>, parent: &str, tag: &str) -> Result<(), Fault> {
        let mut value = clause.value();
        let (name, parent) = (self.name(&value.word()?), self.tag_property(parent));
        self.describe(name, tag, &value.quoted()?, clause.line);
        self.add(Axiom::SubAnnotationPropertyOf(name, parent), Vec::new(), clause.line);
        if let Ok(scope) = value.word() {
            let (property, scope) = (self.tag_property("hasScope"), self.tag_property(&scope));
            let assertion = Axiom::AnnotationAssertion(property, name, Term::Name(scope));
            self.add(assertion, Vec::new(), clause.line);
        }
        Ok(())
    }

    /// What OBO cannot say is kept in the header, as a document in functional syntax.
    fn embedded_axioms(&mut self, text: &str, line: u32) -> Result<(), Fault> {
        let path = &self.parsed.document.path;
        let inner =
            functional::parse(text, path, self.document, self.terms.reborrow(), &Control::new())
                .map_err(|error| match error {
                    Error::Input(problem) => {
                        Fault::new(0, format!("in `owl-axioms`: {}", problem.message))
                    }
                    other => Fault::new(0, other.to_string()),
                })?;
        for (axiom, annotations, _) in inner.axioms {
            self.add(axiom, annotations, line);
        }
        for mut warning in inner.warnings {
            warning.diagnostic.line = Some(line);
            self.parsed.warnings.push(warning);
        }
        self.parsed.document.annotations.extend(inner.document.annotations);
        Ok(())
    }
}

fn ontology_iri(id: &str) -> String {
    if is_iri(id) { id.into() } else { format!("{OBO}{id}.owl") }
}
