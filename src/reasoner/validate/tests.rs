use super::validate;
use crate::Warning;
use crate::model::{AxiomId, Ontology};
use crate::reasoner::tests::parse;

/// The axioms, one a line and the first on line 1, with their warnings.
fn validated(axioms: &[&str]) -> (Ontology, Vec<Warning>) {
    let mut ontology = parse(&axioms.join("\n"));
    let warnings = validate(&mut ontology);
    (ontology, warnings)
}

/// Checks that just the axioms on these lines are left out, and gives the warnings' text.
#[track_caller]
fn leaves_out(axioms: &[&str], lines: &[u32]) -> String {
    let (ontology, warnings) = validated(axioms);
    let left_out = warnings.iter().filter(|warning| warning.left_out);
    let warned: Vec<_> = left_out.filter_map(|warning| warning.diagnostic.line).collect();
    assert_eq!(warned, lines, "{warnings:#?}");
    assert_eq!(ontology.logical_axioms().count(), axioms.len() - lines.len());
    warnings.iter().map(|warning| format!("{warning}\n")).collect()
}

fn chain(steps: &str, sup: &str) -> String {
    format!("SubObjectPropertyOf(ObjectPropertyChain({steps}) {sup})")
}

#[test]
fn every_use_that_needs_a_simple_role_costs_the_transitivity() {
    for using in [
        "SubClassOf(:A ObjectMaxCardinality(1 :r))",
        "ClassAssertion(ObjectComplementOf(ObjectMinCardinality(2 ObjectInverseOf(:r))) :a)",
        "SubClassOf(ObjectHasSelf(:r) :A)",
        "InverseFunctionalObjectProperty(:r)",
        "IrreflexiveObjectProperty(:r)",
        "AsymmetricObjectProperty(:r)",
        "DisjointObjectProperties(:r :s)",
    ] {
        let text = leaves_out(&["TransitiveObjectProperty(:r)", using], &[1]);
        assert!(text.contains("#r> is transitive") && text.contains("test.ofn:2"), "{text}");
    }
}

#[test]
fn at_least_one_and_none_need_no_simple_role() {
    let using = "SubClassOf(ObjectMinCardinality(1 :r) ObjectMaxCardinality(0 :r :A))";
    leaves_out(&["TransitiveObjectProperty(:r)", using], &[]);
}

#[test]
fn only_chains_below_the_counted_role_go() {
    let axioms = [
        &chain(":p :q", ":r"),
        "InverseObjectProperties(:r :s)",
        "SubObjectPropertyOf(:s :t)",
        "FunctionalObjectProperty(:t)",
        "SubObjectPropertyOf(:t :u)",
        "TransitiveObjectProperty(:u)",
        "TransitiveObjectProperty(:p)",
    ];
    assert!(leaves_out(&axioms, &[1]).contains("(test.ofn:2, test.ofn:3)"));
}

#[test]
fn the_top_property_is_not_simple() {
    leaves_out(&["FunctionalObjectProperty(owl:topObjectProperty)"], &[1]);
    leaves_out(
        &["SubObjectPropertyOf(owl:topObjectProperty :r)", "FunctionalObjectProperty(:r)"],
        &[1],
    );
}

#[test]
fn a_chain_may_begin_or_end_with_an_equivalent_of_its_superrole() {
    let inverse = "InverseObjectProperties(:r :t)";
    leaves_out(&[&chain(":r :s", ":r"), &chain(":s ObjectInverseOf(:t)", ":r"), inverse], &[]);
    leaves_out(&[&chain(":t :s", ":r"), inverse, "SymmetricObjectProperty(:r)"], &[]);
    leaves_out(&[&chain(":t :s", ":r"), inverse], &[1]);
    leaves_out(&[&chain(":r :s :r", ":r"), &chain(":s :t :s", ":t")], &[1, 2]);
}

#[test]
fn one_chain_of_a_cycle_goes() {
    let axioms = [&chain(":r :p", ":s"), "SubObjectPropertyOf(:s :t)", &chain(":t :p", ":r")];
    assert!(leaves_out(&axioms, &[3]).contains("through test.ofn:2, test.ofn:1"));
}

#[test]
fn a_very_deep_hierarchy_needs_no_deep_stack() {
    let mut axioms = vec!["TransitiveObjectProperty(:r0)".to_owned()];
    axioms.extend((0..30_000).map(|n| format!("SubObjectPropertyOf(:r{n} :r{})", n + 1)));
    axioms.push("FunctionalObjectProperty(:r30000)".into());
    axioms.push(chain(":r30000 :p :r7", ":q"));
    leaves_out(&axioms.iter().map(String::as_str).collect::<Vec<_>>(), &[1]);
}

#[test]
fn cyclic_repeated_and_built_in_definitions_go() {
    let axioms = [
        "DatatypeDefinition(:a DataComplementOf(:b))",
        "DatatypeDefinition(:b DataUnionOf(:a xsd:int))",
        "DatatypeDefinition(:a xsd:int)",
        "DatatypeDefinition(xsd:int xsd:byte)",
        "DataPropertyRange(:d :a)",
    ];
    leaves_out(&axioms, &[2, 3, 4]);
}

#[test]
fn ill_typed_literals_and_bad_facets_go() {
    let axioms = [
        r#"DataPropertyAssertion(:d :a "300"^^xsd:byte)"#,
        r#"DataPropertyAssertion(:d :a "30"^^xsd:byte)"#,
        r#"DataPropertyRange(:d DataOneOf("x"^^xsd:date))"#,
        r#"DataPropertyRange(:d DatatypeRestriction(xsd:int xsd:length "1"^^xsd:int))"#,
        r#"DataPropertyRange(:d DatatypeRestriction(xsd:string xsd:pattern "(a"))"#,
        "SubDataPropertyOf(owl:topDataProperty :d)",
        "SubDataPropertyOf(:d owl:topDataProperty)",
    ];
    leaves_out(&axioms, &[1, 3, 4, 5, 6]);
}

#[test]
fn an_unknown_datatype_gets_one_note() {
    let axioms = [r#"DataPropertyAssertion(:d :a "1"^^:unit)"#, "DataPropertyRange(:d :unit)"];
    assert_eq!(leaves_out(&axioms, &[]).matches("#unit> is unknown").count(), 1);
}

#[test]
fn a_rule_needs_supported_built_ins_and_a_value_for_every_variable() {
    let rule = |name: &str, arguments: &str| {
        let built_in = format!("BuiltInAtom(<http://www.w3.org/2003/11/swrlb#{name}> {arguments})");
        let value = |variable| format!("DataPropertyAtom(:d Variable(:x) Variable(:{variable}))");
        format!("DLSafeRule(Body({built_in} {}) Head({}))", value("v"), value("w"))
    };
    let axioms = [
        rule("abs", "Variable(:w) Variable(:v)"),
        rule("abs", "Variable(:v) Variable(:w)"),
        rule("abs", "Variable(:w) Variable(:x)"),
        rule("abs", "Variable(:w)"),
        rule("listConcat", "Variable(:w) Variable(:v)"),
    ];
    assert!(
        leaves_out(&axioms.each_ref().map(String::as_str), &[2, 3, 4, 5]).contains("listConcat")
    );
}

#[test]
fn an_axiom_returns_once_the_conflict_is_gone() {
    let (mut ontology, _) =
        validated(&["TransitiveObjectProperty(:r)", "FunctionalObjectProperty(:r)"]);
    ontology.remove(AxiomId(1));
    assert_eq!(validate(&mut ontology), []);
    assert_eq!(ontology.logical_axioms().count(), 1);
}
