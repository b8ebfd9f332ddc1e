//! An EL terminology with the size and the shape of a clinical one: hierarchies of primitive
//! values, and above all findings and procedures that refine their parent's groups of attributes.

use std::fmt::Write;

use fastrand::Rng;

pub const NAMESPACE: &str = "http://example.org/terminology#";

/// The hierarchies whose classes are the values of attributes, with their percent of all classes.
const VALUES: [(&str, usize); 5] =
    [("Structure", 12), ("Morphology", 3), ("Substance", 9), ("Organism", 10), ("Qualifier", 4)];
/// The hierarchies whose classes have attributes.
const DESCRIBED: [(&str, usize); 3] = [("Finding", 36), ("Procedure", 19), ("Product", 7)];
/// Of the classes with attributes; it makes a quarter of all classes.
const DEFINED_PERCENT: usize = 40;
/// For each hierarchy of values there is one attribute, with this many less one below it.
const ATTRIBUTES: usize = 10;

/// An attribute and its value.
#[derive(Clone, Copy, PartialEq)]
struct Attribute {
    hierarchy: usize,
    role: usize,
    value: usize,
}

#[derive(Clone, Default)]
struct Description {
    /// The nearest class at or above this one that is not defined.
    primitive: usize,
    groups: Vec<Vec<Attribute>>,
}

struct Generator {
    random: Rng,
    text: String,
    /// For each hierarchy of values, each class's children.
    children: Vec<Vec<Vec<usize>>>,
}

/// The terminology in functional syntax. The same size gives the same text.
pub fn terminology(classes: usize) -> Result<String, std::fmt::Error> {
    let text = format!("Prefix(:=<{NAMESPACE}>)\nOntology(<http://example.org/terminology>\n");
    let mut generator = Generator { random: Rng::with_seed(1), text, children: Vec::new() };
    generator.roles()?;
    for (name, percent) in VALUES {
        generator.values(name, (classes * percent / 100).max(2))?;
    }
    for (name, percent) in DESCRIBED {
        generator.described(name, classes * percent / 100)?;
    }
    Ok(generator.text + ")\n")
}

impl Generator {
    fn roles(&mut self) -> std::fmt::Result {
        let text = &mut self.text;
        for role in ["group", "partOf", "regionalPartOf", "modificationOf"] {
            writeln!(text, "Declaration(ObjectProperty(:{role}))")?;
        }
        for (name, _) in VALUES {
            for role in 0..ATTRIBUTES {
                writeln!(text, "Declaration(ObjectProperty(:has{name}{role}))")?;
                if role > 0 {
                    writeln!(text, "SubObjectPropertyOf(:has{name}{role} :has{name}{})", role / 4)?;
                }
            }
        }
        text.write_str(
            "SubObjectPropertyOf(:regionalPartOf :partOf)\n\
             TransitiveObjectProperty(:partOf)\n\
             TransitiveObjectProperty(:modificationOf)\n\
             SubObjectPropertyOf(ObjectPropertyChain(:hasStructure1 :partOf) :hasStructure1)\n\
             SubObjectPropertyOf(ObjectPropertyChain(:hasSubstance1 :modificationOf) :hasSubstance1)\n",
        )
    }

    /// Each class goes below a random earlier one, which makes the depth logarithmic.
    fn values(&mut self, name: &str, count: usize) -> std::fmt::Result {
        let mut children = vec![Vec::new(); count];
        writeln!(self.text, "Declaration(Class(:{name}0))")?;
        for class in 1..count {
            writeln!(self.text, "Declaration(Class(:{name}{class}))")?;
            for _ in 0..1 + usize::from(self.percent(15)) {
                let parent = self.random.usize(..class);
                children[parent].push(class);
                writeln!(self.text, "SubClassOf(:{name}{class} :{name}{parent})")?;
            }
            let role = match name {
                "Structure" if self.percent(15) => "partOf",
                "Structure" if self.percent(10) => "regionalPartOf",
                "Substance" if self.percent(10) => "modificationOf",
                _ => continue,
            };
            let whole =
                format!("ObjectSomeValuesFrom(:{role} :{name}{})", self.random.usize(..class));
            writeln!(self.text, "SubClassOf(:{name}{class} {whole})")?;
        }
        self.children.push(children);
        Ok(())
    }

    fn described(&mut self, name: &str, count: usize) -> std::fmt::Result {
        let mut descriptions = vec![Description::default()];
        writeln!(self.text, "Declaration(Class(:{name}0))")?;
        for class in 1..count {
            writeln!(self.text, "Declaration(Class(:{name}{class}))")?;
            let parent = self.random.usize(..class);
            let mut description = descriptions[parent].clone();
            let is_defined = self.percent(DEFINED_PERCENT);
            let (axiom, genus) = match is_defined {
                true => ("EquivalentClasses", description.primitive),
                false => ("SubClassOf", parent),
            };
            let mut sup = format!(":{name}{genus}");
            if is_defined || self.percent(50) {
                self.refine(&mut description.groups);
                let groups = description.groups.iter().map(|group| write_group(group));
                sup = intersection([sup].into_iter().chain(groups).collect());
            }
            writeln!(self.text, "{axiom}(:{name}{class} {sup})")?;
            if !is_defined {
                description.primitive = class;
            }
            descriptions.push(description);
        }
        Ok(())
    }

    /// Narrows a value, or else adds an attribute or a group.
    fn refine(&mut self, groups: &mut Vec<Vec<Attribute>>) {
        if groups.is_empty() || (groups.len() < 3 && self.percent(10)) {
            return groups.push(vec![self.attribute()]);
        }
        let group = self.random.usize(..groups.len());
        let group = &mut groups[group];
        let place = self.random.usize(..group.len());
        let narrower = &self.children[group[place].hierarchy][group[place].value];
        match self.random.choice(narrower).copied() {
            Some(value) if self.percent(80) => group[place].value = value,
            _ if group.len() < 4 => group.push(self.attribute()),
            _ => group[place] = self.attribute(),
        }
    }

    /// Low numbers are likelier, as general attributes and values are.
    fn attribute(&mut self) -> Attribute {
        let mut skewed = |end: usize| (end as f64 * self.random.f64().powi(3)) as usize;
        let hierarchy = skewed(VALUES.len());
        let (role, value) = (skewed(ATTRIBUTES), skewed(self.children[hierarchy].len()));
        Attribute { hierarchy, role, value }
    }

    fn percent(&mut self, chance: usize) -> bool {
        self.random.usize(..100) < chance
    }
}

fn write_group(group: &[Attribute]) -> String {
    let attributes = group.iter().map(|&Attribute { hierarchy, role, value }| {
        let name = VALUES[hierarchy].0;
        format!("ObjectSomeValuesFrom(:has{name}{role} :{name}{value})")
    });
    format!("ObjectSomeValuesFrom(:group {})", intersection(attributes.collect()))
}

fn intersection(mut operands: Vec<String>) -> String {
    operands.sort();
    operands.dedup();
    match &operands[..] {
        [only] => only.clone(),
        _ => format!("ObjectIntersectionOf({})", operands.join(" ")),
    }
}
