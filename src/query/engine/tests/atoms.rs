use super::*;

fn family() -> Base {
    Base::of(
        "SubClassOf(:Woman :Person) SubClassOf(:Mother :Woman) EquivalentClasses(:Person :Human)
         EquivalentClasses(:Rock ObjectComplementOf(:Person))
         SubClassOf(:Mother ObjectSomeValuesFrom(:child :Person))
         SubObjectPropertyOf(:daughter :child) InverseObjectProperties(:child :parent)
         ObjectPropertyRange(:daughter :Woman) AsymmetricObjectProperty(:child)
         FunctionalDataProperty(:age) DataPropertyRange(:age xsd:integer)
         ClassAssertion(:Mother :ann) ObjectPropertyAssertion(:daughter :ann :bea)
         SameIndividual(:bea :bee) ClassAssertion(:Rock :flint)
         DataPropertyAssertion(:age :ann \"40\"^^xsd:integer)
         AnnotationAssertion(rdfs:comment :Mother \"has a child\")",
    )
}

#[test]
fn atoms_about_individuals() {
    let base = family();
    base.answers("Q(?c) <- Type(bea, ?c)", "Human, Person, Thing, Woman");
    base.answers("Q(?c) <- DirectType(ann, ?c)", "Mother");
    base.answers("Q(?x) <- DirectType(?x, Woman)", "bea, bee");
    base.answers("Q(?x) <- SameAs(?x, bea)", "bea, bee");
    base.answers("Q(?x) <- DifferentFrom(?x, bea)", "ann, flint");
    base.answers("Q(?x) <- Person(?x), ?x != ann", "bea, bee");
    base.answers("Q(?x) <- NegativePropertyValue(bea, child, ?x)", "ann, bea, bee");
    let values = "age 40, child bea, child bee, daughter bea, daughter bee";
    base.answers("Q(?p, ?v) <- PropertyValue(ann, ?p, ?v)", values);
}

#[test]
fn atoms_about_classes() {
    let base = family();
    base.answers("Q(?c) <- SubClassOf(?c, Woman)", "Mother, Nothing, Woman");
    base.answers("Q(?c) <- StrictSubClassOf(Person, ?c)", "Thing");
    base.answers("Q(?c) <- DirectSubClassOf(Woman, ?c)", "Human, Person");
    base.answers("Q(?c) <- DirectSubClassOf(?c, Mother)", "Nothing");
    base.answers("Q(?c) <- EquivalentClass(?c, Human)", "Human, Person");
    base.answers("Q(?c) <- DisjointWith(Rock, ?c)", "Human, Mother, Nothing, Person, Woman");
    base.answers("Q(?c) <- ComplementOf(Rock, ?c)", "Human, Person");
    base.answers("Q(?d) <- SubClassOf(Mother, (child some ?d))", "Human, Person, Thing");
    let children = "Mother Human, Mother Person";
    let query =
        "Q(?c, ?d) <- SubClassOf(?c, (child some ?d)), Type(ann, ?c), SubClassOf(?d, Person)";
    base.answers(query, children);
    let (table, _) = base.counted("Q(?c, ?d) <- SubClassOf(?c, (child some ?d))");
    assert_eq!(table.height, 3 + 7, "Mother with three fillers, and Nothing with all");
    base.answers("Q(?c) <- child(ann, ?y), Type(?y, ?c), StrictSubClassOf(?c, Person)", "Woman");
}

#[test]
fn atoms_about_properties() {
    let base = family();
    base.answers("Q(?p) <- SubPropertyOf(daughter, ?p)", "child, daughter, topObjectProperty");
    base.answers("Q(?p) <- DirectSubPropertyOf(?p, child)", "daughter");
    base.answers("Q(?p) <- InverseOf(?p, child)", "parent");
    base.answers("Q(?p) <- DisjointProperty(?p, parent)", "bottomObjectProperty, child, daughter");
    base.answers("Q(?p) <- Functional(?p)", "age, bottomDataProperty, bottomObjectProperty");
    base.answers("Q(?c) <- Range(daughter, ?c)", "Human, Person, Thing, Woman");
    base.answers("Q(?p) <- Range(?p, Woman)", "bottomObjectProperty, daughter");
    base.answers("Q() <- Range(age, xsd:decimal)", "()");
}

#[test]
fn annotations_are_found_from_either_end() {
    let base = family();
    base.answers("Q(?s) <- Annotation(?s, ?p, \"has a child\")", "Mother");
    base.answers(
        "Q(?c, ?v) <- Type(ann, ?c), Annotation(?c, rdfs:comment, ?v)",
        "Mother has a child",
    );
}

#[test]
fn a_variable_with_two_sorts_needs_a_punned_name() {
    let base = Base::of(
        "ClassAssertion(:Species :Eagle) ClassAssertion(:Species :Dodo) ClassAssertion(:Eagle :e)",
    );
    base.answers("Q(?k) <- Species(?k), SubClassOf(?k, owl:Thing)", "Eagle");
}

#[test]
fn a_constant_has_only_the_kinds_that_the_ontology_gives_it() {
    let base = family();
    base.answers("SELECT ?c { :ann rdfs:subClassOf ?c }", "");
    base.answers("SELECT ?x { :Woman owl:sameAs ?x }", "");
}

#[test]
fn one_model_refutes_many_differences_and_disjointnesses() {
    let many: String = (0..200).map(|n| format!("ClassAssertion(:C{n} :a{n})")).collect();
    let base = Base::of(&(many + "DisjointClasses(:C0 :C9)"));
    base.reasoner.classes(&Control::new()).unwrap();
    for (query, expected) in
        [("Q(?x) <- DifferentFrom(a0, ?x)", "a9"), ("Q(?c) <- DisjointWith(C0, ?c)", "C9, Nothing")]
    {
        let (table, calls) = base.counted(query);
        assert_eq!(base.show(&table), expected);
        assert!(calls < 40, "{query}: {calls}");
    }
}
