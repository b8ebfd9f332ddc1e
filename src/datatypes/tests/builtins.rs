use super::Fixture;
use crate::datatypes::BuiltIn;

/// Each case is a call whose missing arguments are `?`, and what it fills in, or `no` if it fails.
#[track_caller]
fn gives(cases: &[(&str, &str)]) {
    let f = Fixture::default();
    for &(call, expected) in cases {
        let mut words = call.split(' ');
        let iri = format!("http://www.w3.org/2003/11/swrlb#{}", words.next().unwrap());
        let built_in = BuiltIn::from_iri(&iri).expect(call);
        let arguments: Vec<_> = words.map(|word| (word != "?").then(|| f.literal(word))).collect();
        assert!(built_in.can_evaluate(&arguments.iter().map(Option::is_some).collect::<Vec<_>>()));
        let tuples = built_in.evaluate(&f.terms, &arguments);
        let filled = tuples.iter().flat_map(|tuple| tuple.iter().zip(&arguments));
        let filled = filled.filter(|(_, given)| given.is_none());
        let found: Vec<_> = filled.map(|(&literal, _)| f.terms.literal(literal).lexical).collect();
        assert_eq!(
            if tuples.is_empty() { "no".into() } else { found.join(" ") },
            expected,
            "{call}"
        );
    }
}

#[test]
fn comparisons_go_by_value() {
    gives(&[
        ("equal 1.0^decimal 1^float", ""),
        ("equal 1 ?", "1"),
        ("notEqual 1 a", ""),
        ("notEqual a^unknown b^unknown", "no"),
        ("lessThan 9 10", ""),
        ("greaterThanOrEqual 1 a", "no"),
        ("booleanNot true^boolean ?", "false"),
    ]);
}

#[test]
fn arithmetic_is_exact_until_a_float_takes_part() {
    gives(&[
        ("add ? 0.1^decimal 0.2^decimal 9223372036854775807", "9223372036854775807.3"),
        ("add 5 2 ?", "3"),
        ("add 6 2 3", "no"),
        ("subtract 5 ? 3", "8"),
        ("multiply ? 2^float 12", "2.4E1"),
        ("divide ? 1 3", "1/3"),
        ("divide ? 1 0", "no"),
        ("integerDivide ? -7 2", "-3"),
        ("mod ? -7 2", "-1"),
        ("pow ? 2 -2", "0.25"),
        ("pow ? 10 1000000000000", "INF"),
        ("round ? -2.5^decimal", "-2"),
        ("roundHalfToEven ? 2.5^decimal", "2"),
        ("roundHalfToEven ? 0.135^decimal 2", "0.14"),
        ("ceiling ? 1.5^double", "2.0E0"),
        ("cos ? 0", "1.0E0"),
    ]);
}

#[test]
fn strings_follow_xpath() {
    gives(&[
        ("stringConcat ? a - 1", "a-1"),
        ("substring ? résumé 2 3", "ésu"),
        ("stringLength ? résumé", "6"),
        ("translate ? abcab abc X", "XX"),
        ("substringAfter ? a=b=c =", "b=c"),
        ("containsIgnoreCase Owl OW", ""),
        ("matches abc B i", ""),
        ("matches abc (", "no"),
        (r"replace ? abab (a)b $1\$", "a$a$"),
        ("tokenize ? b,a,b ,", "a b"),
        ("resolveURI ? ../c http://example.org/a/b", "http://example.org/c"),
    ]);
}

#[test]
fn dates_are_built_split_and_shifted() {
    gives(&[
        ("date ? 2004 2 29 +01:00", "2004-02-29+01:00"),
        ("date ? 2003 2 29", "no"),
        ("date 2004-02-29Z^date ? ? ?", "2004 2 29"),
        ("date 2004-02-29^date ? ? ? ?", "no"),
        ("time 01:02:03.5Z^time 1 ? ? ?", "2 3.5 Z"),
        ("dayTimeDuration ? 0 25 0 0", "P1DT1H"),
        ("yearMonthDuration -P14M^duration ? ?", "-1 -2"),
        ("addYearMonthDurationToDate ? 2004-01-31^date P1M^duration", "2004-02-29"),
        ("subtractDayTimeDurationFromTime ? 01:00:00^time PT2H^duration", "23:00:00"),
        ("subtractDates ? 2004-03-01^date 2004-02-01^date", "P29D"),
        ("divideDayTimeDuration ? PT1H^duration 4", "PT15M"),
        ("subtractDateTimesYieldingYearMonthDuration ? 2004-03-01^date 2001-03-02^date", "P2Y11M"),
    ]);
}
