//! University-like data of any size. The same arguments always give the same files.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use fastrand::Rng;

pub const NAMESPACE: &str = "http://example.org/campus#";

const HORN_QUERIES: &[(&str, &str)] = &[
    ("students", "Q(?x) <- Student(?x)"),
    ("heads", "Q(?x, ?u) <- Head(?x), worksFor(?x, ?d), partOf(?d, ?u)"),
    ("laboratories", "Q(?x) <- Laboratory(?x), partOf(?x, u0)"),
    ("alumni", "Q(?x, ?n) <- hasAlumnus(u0, ?x), name(?x, ?n)"),
    ("triangle", "Q(?x, ?p, ?c) <- advisedBy(?x, ?p), teaches(?p, ?c), takes(?x, ?c)"),
    ("unnamed-advisor", "Q(?x) <- advisedBy(?x, ?p), Teacher(?p)"),
    ("unnamed-employer", "Q(?x, ?c) <- takes(?x, ?c), worksFor(?x, ?l), Laboratory(?l)"),
    ("types", "Q(?x, ?c) <- leads(?x, ?d), TYPE(?x, ?c), SUBCLASSOF(?c, Person)"),
];
const DISJUNCTIVE_QUERIES: &[(&str, &str)] = &[
    ("funded", "Q(?x) <- Funded(?x)"),
    ("tenured", "Q(?x, ?c) <- Tenured(?x), teaches(?x, ?c)"),
    ("senior-advisor", "Q(?x) <- advisedBy(?x, ?p), Senior(?p)"),
    ("sociable", "Q(?x) <- Sociable(?x), memberOf(?x, u0d0)"),
];

/// Which axioms go with the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    Horn,
    /// Also unions, counting, equality and datatypes.
    Disjunctive,
}

impl Variant {
    pub fn queries(self) -> impl Iterator<Item = &'static (&'static str, &'static str)> {
        HORN_QUERIES.iter().chain(DISJUNCTIVE_QUERIES.iter().filter(move |_| self != Self::Horn))
    }
}

/// Writes the axioms, the data and a folder of queries. Gives the ontology's files and the number
/// of triples, about 100,000 for each university.
pub fn write(folder: &Path, variant: Variant, size: u32) -> io::Result<(Vec<PathBuf>, u64)> {
    fs::create_dir_all(folder.join("queries"))?;
    for (name, text) in variant.queries() {
        fs::write(folder.join("queries").join(name).with_extension("dlq"), format!("{text}\n"))?;
    }
    let mut files = vec![folder.join("data.ttl"), folder.join("horn.ofn")];
    fs::write(&files[1], include_str!("horn.ofn"))?;
    if variant == Variant::Disjunctive {
        files.push(folder.join("disjunctive.ofn"));
        fs::write(&files[2], include_str!("disjunctive.ofn"))?;
    }
    let out = BufWriter::new(File::create(&files[0])?);
    let mut data = Data { out, rng: Rng::with_seed(1), variant, universities: size, triples: 0 };
    writeln!(data.out, "@prefix : <{NAMESPACE}> .")?;
    for number in 0..size {
        let university = format!(":u{number}");
        data.triple(&university, "a", ":University")?;
        (0..20).try_for_each(|n| data.department(&university, &format!("{university}d{n}")))?;
    }
    data.out.flush()?;
    Ok((files, data.triples))
}

struct Data {
    out: BufWriter<File>,
    rng: Rng,
    variant: Variant,
    universities: u32,
    triples: u64,
}

/// The members of a department are numbered, and teacher `n` teaches course `n` and seminar `n`.
const TEACHERS: u32 = 36;
const PROFESSORS: u32 = 28;
const LABORATORIES: u32 = 12;
const GRADUATES: u32 = 120;
const STUDENTS: u32 = 600;

impl Data {
    fn triple(&mut self, subject: &str, predicate: &str, object: impl Display) -> io::Result<()> {
        self.triples += 1;
        writeln!(self.out, "{subject} {predicate} {object} .")
    }

    /// Links the subject to a random one of the `count` names that begin with `stem`.
    fn link(&mut self, subject: &str, predicate: &str, stem: &str, count: u32) -> io::Result<()> {
        let number = self.rng.u32(..count);
        self.triple(subject, predicate, format_args!("{stem}{number}"))
    }

    fn department(&mut self, university: &str, department: &str) -> io::Result<()> {
        self.triple(department, "a", ":Department")?;
        self.triple(department, ":partOf", university)?;
        self.triple(&format!("{department}t0"), ":leads", department)?;
        for number in 0..LABORATORIES {
            let laboratory = format!("{department}l{number}");
            self.triple(&laboratory, "a", ":Laboratory")?;
            self.triple(&laboratory, ":partOf", department)?;
        }
        (0..TEACHERS).try_for_each(|number| self.teacher(department, number))?;
        (0..STUDENTS).try_for_each(|number| self.student(department, number))
    }

    fn person(&mut self, person: &str, class: &str, least_age: u32) -> io::Result<()> {
        let age = self.rng.u32(least_age..2 * least_age);
        self.triple(person, "a", class)?;
        self.triple(person, ":name", format_args!("\"Person {}\"", &person[1..]))?;
        self.triple(person, ":age", age)
    }

    fn teacher(&mut self, department: &str, number: u32) -> io::Result<()> {
        let teacher = format!("{department}t{number}");
        self.person(&teacher, if number < PROFESSORS { ":Professor" } else { ":Lecturer" }, 34)?;
        self.triple(&teacher, ":worksFor", department)?;
        self.link(&teacher, ":degreeFrom", ":u", self.universities)?;
        self.triple(&teacher, ":teaches", format_args!("{department}c{number}"))?;
        self.triple(&teacher, ":teaches", format_args!("{department}m{number}"))?;
        self.triple(&format!("{department}m{number}"), "a", ":Seminar")?;
        let papers = self.rng.u32(5..20);
        (0..papers).try_for_each(|n| self.triple(&teacher, ":wrote", format_args!("{teacher}p{n}")))
    }

    fn student(&mut self, department: &str, number: u32) -> io::Result<()> {
        let (student, is_graduate) = (format!("{department}s{number}"), number < GRADUATES);
        self.person(&student, if is_graduate { ":Graduate" } else { ":Undergraduate" }, 18)?;
        self.triple(&student, ":memberOf", department)?;
        let courses = format!("{department}{}", if is_graduate { 'm' } else { 'c' });
        for _ in 0..self.rng.u32(2..5) {
            self.link(&student, ":takes", &courses, TEACHERS)?;
        }
        if is_graduate {
            self.link(&student, ":degreeFrom", ":u", self.universities)?;
        }
        if is_graduate && self.rng.bool() {
            self.link(&student, ":advisedBy", &format!("{department}t"), PROFESSORS)?;
        }
        if is_graduate && number.is_multiple_of(4) {
            self.triple(&student, "a", ":Assistant")?;
        }
        if self.variant == Variant::Disjunctive {
            self.link(&student, ":friendOf", &format!("{department}s"), STUDENTS)?;
        }
        Ok(())
    }
}
