//! The lexical forms of `xsd:hexBinary` and `xsd:base64Binary`.

const BASE64: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

pub(super) fn parse_hex(text: &str) -> Option<Vec<u8>> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let octet = |pair: &[u8]| Some((digit(&pair[0])? << 4 | digit(pair.get(1)?)?) as u8);
    text.as_bytes().chunks(2).map(octet).collect()
}

pub(super) fn format_hex(octets: &[u8]) -> String {
    octets.iter().map(|octet| format!("{octet:02X}")).collect()
}

pub(super) fn parse_base64(text: &str) -> Option<Vec<u8>> {
    let text: String = text.split_ascii_whitespace().collect();
    let (mut octets, mut buffer, mut bits) = (Vec::new(), 0, 0);
    for symbol in text.trim_end_matches('=').bytes() {
        buffer = buffer << 6 | BASE64.iter().position(|&known| known == symbol)?;
        bits += 6;
        if bits >= 8 {
            bits -= 8;
            octets.push((buffer >> bits) as u8);
        }
    }
    (format_base64(&octets) == text).then_some(octets)
}

pub(super) fn format_base64(octets: &[u8]) -> String {
    let mut text = String::new();
    for chunk in octets.chunks(3) {
        let group =
            (0..3).fold(0, |group, i| group << 8 | usize::from(*chunk.get(i).unwrap_or(&0)));
        let symbol = |i: usize| char::from(BASE64[group >> (18 - 6 * i) & 63]);
        text.extend((0..4).map(|i| if i <= chunk.len() { symbol(i) } else { '=' }));
    }
    text
}
