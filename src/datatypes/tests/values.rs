use std::cmp::Ordering::{Equal, Greater, Less};

use super::Fixture;
use crate::datatypes::value::{first_day, month_of};
use crate::datatypes::{Value, compare, is_well_typed};

#[test]
fn literals_of_one_value_share_a_canonical_form() {
    let f = Fixture::default();
    for (canonical, other) in [
        ("1", " +01 ^unsignedByte"),
        ("1", "1.000^decimal"),
        ("2", "4/2^rational"),
        ("-0.05^decimal", "-1/20^rational"),
        ("0.5^decimal", ".5^decimal"),
        ("1/3^rational", "2/6^rational"),
        ("18446744073709551615", "18446744073709551615^unsignedLong"),
        ("1.0E-1^float", "0.100000001^float"),
        ("-0.0E0^double", "-0^double"),
        ("INF^float", "1e99^float"),
        ("NaN^double", " NaN^double"),
        ("true^boolean", "1^boolean"),
        ("a b", "a b^token"),
        ("a@b", "a@b@^PlainLiteral"),
        ("0AFF^hexBinary", "0aff^hexBinary"),
        ("b3dscQ==^base64Binary", "b3ds cQ==^base64Binary"),
        ("2000-03-01T00:00:00Z^dateTime", "2000-02-29T24:00:00.0+00:00^dateTimeStamp"),
        ("-0044-03-15T01:02:03.25^dateTime", "-0044-03-15T01:02:03.250^dateTime"),
        ("00:00:00-01:30^time", "24:00:00-01:30^time"),
        ("--02-29Z^gMonthDay", "--02-29-00:00^gMonthDay"),
        ("-P1Y1M1DT1H0.5S^duration", "-P13MT25H0.50S^duration"),
        ("PT0S^duration", "P0Y^yearMonthDuration"),
        (r#"<a x="1" y="2"></a>^XMLLiteral"#, "<a y='2'  x='1'/>^XMLLiteral"),
    ] {
        assert_eq!(f.value(other), f.value(canonical));
        assert_eq!(f.value(other).literal(&f.terms), f.literal(canonical), "{canonical}");
    }
}

#[test]
fn equal_values_need_not_be_identical() {
    let f = Fixture::default();
    for (first, second) in [
        ("0^float", "-0^float"),
        ("1^float", "1^double"),
        ("1^double", "1"),
        ("2000-01-01T01:00:00+01:00^dateTime", "2000-01-01T00:00:00Z^dateTime"),
        ("a^anyURI", "a"),
    ] {
        assert_ne!(f.value(first), f.value(second));
        assert_eq!(compare(&f.value(first), &f.value(second)), Some(Equal));
    }
}

#[test]
fn the_order_is_partial() {
    let f = Fixture::default();
    for (first, second, order) in [
        ("1/3^rational", "0.33^decimal", Some(Greater)),
        ("NaN^float", "NaN^float", None),
        ("1", "a", None),
        ("2000-01-01T00:00:00^dateTime", "2000-01-01T14:00:00Z^dateTime", None),
        ("2000-01-01T00:00:00^dateTime", "2000-01-01T14:00:01Z^dateTime", Some(Less)),
        ("P1M^duration", "P30D^duration", None),
        ("P1M^duration", "P32D^duration", Some(Less)),
    ] {
        assert_eq!(compare(&f.value(first), &f.value(second)), order, "{first} {second}");
    }
}

#[test]
fn malformed_literals_have_no_value() {
    let f = Fixture::default();
    let malformed = "128^byte 1.0^integer 1_000000000000000000000^integer ^int .^decimal \
        1e3^decimal .-5^decimal 1/0^rational 1^real inf^float e^double yes^boolean A^hexBinary \
        QR==^base64Binary a:b^NCName a^PlainLiteral 1900-02-29^date 999-01-01^date é^gYear \
        2000-01-01T00:00:00^dateTimeStamp 24:00:01^time 12:00:00+14:01^time 12:00:0é^time \
        ---32^gDay P^duration P1YT^duration P1.5D^duration P1M1Y^duration P1M^dayTimeDuration \
        99999999999999999^gYear <a>^XMLLiteral <a></b>^XMLLiteral";
    for text in malformed.split(' ') {
        assert!(!is_well_typed(&f.terms, f.literal(text)), "{text}");
    }
    assert!(Value::of(&f.terms, f.literal("?^unknown")).is_some_and(|value| value.is_opaque()));
}

#[test]
fn days_and_months_convert_both_ways() {
    assert_eq!(
        [first_day(1972 * 12), first_day(1972 * 12 + 2), first_day(1970 * 12)],
        [0, 60, -730]
    );
    for month in -10_000..40_000 {
        assert_eq!([month_of(first_day(month)), month_of(first_day(month + 1) - 1)], [month; 2]);
    }
}
