use super::Fixture;
use crate::Halt;
use crate::datatypes::{ValueSet, compare};

/// Each listed member must be distinct and in the set, so counting and membership check each other.
#[track_caller]
fn has_sizes(cases: &[(&str, Option<usize>)]) {
    let f = Fixture::default();
    for &(text, size) in cases {
        let set = f.set(text);
        let mut members = set.enumerate(10_000);
        members.iter_mut().for_each(Vec::dedup);
        assert_eq!(members.as_ref().map(Vec::len), size, "{text}");
        if let Some(size) = size {
            assert_eq!(set.as_known().unwrap().count(), Ok(size as u64), "{text}");
        }
        assert!(members.iter().flatten().all(|member| !set.complement().contains(member)));
    }
}

#[test]
fn numbers_are_counted_exactly() {
    has_sizes(&[
        ("byte & unsignedInt", Some(128)),
        ("nonNegativeInteger & nonPositiveInteger", Some(1)),
        ("integer minExclusive 0.5^decimal maxExclusive 3", Some(2)),
        ("unsignedLong minInclusive 18446744073709551610", Some(6)),
        ("decimal minInclusive 1 maxInclusive 2 & !integer", None),
        ("decimal minInclusive 1/3^rational maxInclusive 1/3^rational", Some(0)),
        ("real minInclusive 1/3^rational maxInclusive 1/3^rational", Some(1)),
        ("real & !rational", None),
        ("integer & !decimal", Some(0)),
        ("decimal & float", Some(0)),
        ("boolean & !integer", Some(2)),
    ]);
}

#[test]
fn floating_point_spaces_are_discrete() {
    has_sizes(&[
        ("float minExclusive 0^float maxExclusive 1.401298464324817e-45^float", Some(0)),
        ("float minInclusive 0^float maxInclusive -0^float", Some(2)),
        ("double minExclusive -0^double maxInclusive 0^double", Some(0)),
        ("float minInclusive 16777216 maxInclusive 16777220", Some(3)),
        ("double minInclusive INF^double", Some(1)),
        ("float & !float maxInclusive INF^float", Some(1)),
        ("float minInclusive NaN^float", Some(0)),
    ]);
}

#[test]
fn strings_are_counted_by_their_automata() {
    has_sizes(&[
        ("string pattern [ab]{2,3}", Some(12)),
        ("string pattern (a|aa)* maxLength 9", Some(10)),
        ("string pattern (ab)+ & string pattern a(ba)*", Some(0)),
        ("string pattern (ab)+ & !string pattern a(ba)*b", Some(0)),
        ("string pattern (ab)+ minLength 1000000", None),
        ("string pattern [a-e-[bd]]\\-?x|", Some(7)),
        (r"string pattern \d & string pattern \p{IsBasicLatin}", Some(10)),
        (r"string pattern [\s]", Some(4)),
        ("string maxLength 0", Some(1)),
        ("language length 1", Some(52)),
        ("NCName & !Name", Some(0)),
        ("Name & !NMTOKEN", Some(0)),
        ("NMTOKEN & !token", Some(0)),
        ("token & !normalizedString", Some(0)),
        ("anyURI & string", Some(0)),
        ("hexBinary maxLength 1", Some(257)),
        ("hexBinary & base64Binary", Some(0)),
    ]);
}

#[test]
fn language_ranges_match_whole_subtags() {
    has_sizes(&[
        ("PlainLiteral langRange en-GB & !PlainLiteral langRange en", Some(0)),
        ("PlainLiteral langRange en & !PlainLiteral langRange en-gb", None),
        ("PlainLiteral langRange en langRange eng", Some(0)),
        ("PlainLiteral langRange * & string", Some(0)),
        ("PlainLiteral langRange en pattern ab length 3", Some(0)),
        ("PlainLiteral pattern ab & !langString", Some(1)),
    ]);
    let f = Fixture::default();
    let set = f.set("PlainLiteral langRange en pattern a. length 2");
    let members = ["ab@EN-us", "ab@eng", "ab@", "b@en"];
    let found = members.map(|text| set.contains(&f.value(&format!("{text}^PlainLiteral"))));
    assert_eq!(found, [true, false, false, false]);
}

#[test]
fn moments_are_counted_in_every_time_zone() {
    let between = |name: &str, first: &str, last: &str| {
        format!("{name} minInclusive {first}^{name} maxInclusive {last}^{name}")
    };
    has_sizes(&[
        (&between("dateTime", "2000-01-01T00:00:00Z", "2000-01-01T00:00:00Z"), Some(1681)),
        (&between("dateTime", "2000-01-01T00:00:00", "2000-01-01T00:00:00"), Some(1)),
        (&between("dateTime", "2000-01-01T00:00:00", "2000-01-01T00:00:01"), None),
        (&between("date", "2000-01-01", "2000-01-02"), Some(2)),
        (&between("gYear", "1999", "2001"), Some(3 + 1681)),
        (&between("gYearMonth", "1999-12", "2000-01"), Some(2)),
        (&between("time", "00:00:00Z", "00:00:00Z"), Some(841)),
        ("yearMonthDuration minInclusive -P1M^duration maxInclusive P366D^duration", Some(13)),
        ("yearMonthDuration & dayTimeDuration", Some(1)),
    ]);
    let f = Fixture::default();
    assert_eq!(f.set("gMonthDay").as_known().unwrap().count(), Ok(366 * 1682));
}

#[test]
fn bounds_agree_with_the_order_of_values() {
    let f = Fixture::default();
    for (datatype, samples) in [
        (
            "duration",
            "P0D P28D P30D P31D P32D P1M P1MT1S P1M3D P2M P60D -P1M -P29D -P1M1D P1Y P365D",
        ),
        ("date", "2000-01-01 2000-01-01Z 2000-01-01+14:00 2000-01-02+10:00 1999-12-31-11:00"),
        ("float", "-INF -1 -0 0 1e-45 1 INF NaN"),
        ("decimal", "-1 -0.5 0 0.5 1 100000000000000000000"),
    ] {
        let samples: Vec<_> = samples.split(' ').map(|text| format!("{text}^{datatype}")).collect();
        for (bound, sample) in samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b))) {
            let order = compare(&f.value(sample), &f.value(bound)).map(|order| order as i8);
            for (facet, orders) in [
                ("minInclusive", [1, 0]),
                ("minExclusive", [1, 1]),
                ("maxInclusive", [-1, 0]),
                ("maxExclusive", [-1, -1]),
            ] {
                let found =
                    f.set(&format!("{datatype} {facet} {bound}")).membership(&f.value(sample));
                let expected = order.is_some_and(|order| orders.contains(&order));
                assert_eq!(found, Some(expected), "{sample} {facet} {bound}");
            }
        }
    }
}

#[test]
fn nothing_is_assumed_about_an_unknown_datatype() {
    let f = Fixture::default();
    let (known, opaque) = (f.value("1"), f.value("1^unknown"));
    assert_eq!(f.set("unknown").membership(&known), None);
    assert_eq!(f.set("unknown").membership(&opaque), Some(true));
    assert_eq!(f.set("unknown minInclusive 0").membership(&opaque), None);
    assert_eq!(f.set("integer").membership(&opaque), None);
    has_sizes(&[("unknown & !unknown", Some(0)), ("unknown & boolean", None)]);
}

#[test]
fn a_huge_automaton_is_undecided() {
    let f = Fixture::default();
    for pattern in ["[ab]*a[ab]{20}", "((a{1000}){1000}){1000}"] {
        let set =
            ValueSet::of(&f.terms, f.range(&format!("string pattern {pattern}")), &mut |_| None);
        assert!(matches!(set, Err(Halt::Undecided(_))));
    }
}
