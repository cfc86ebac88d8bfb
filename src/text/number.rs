//! Numbers in digits, which stay one token so that no engine can take them apart.

/// The length of the number, time, date or phone number at the start of normalised `text`, or 0.
/// A sign counts only if `may_be_signed`, since after a word it is a hyphen.
pub(super) fn length(text: &str, may_be_signed: bool) -> usize {
    let bytes = text.as_bytes();
    let digits = |from: usize| bytes.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
    let start = match bytes.first() {
        Some(b'0'..=b'9') => 0,
        Some(b'+' | b'-') if may_be_signed => 1,
        Some(b'(') => area_code_length(bytes),
        _ => return 0,
    };
    if digits(start) == 0 {
        return 0;
    }
    let is_international = bytes[0] == b'+';
    let mut end = start + digits(start);
    loop {
        let group = digits(end + 1);
        match bytes.get(end) {
            Some(b',') if group == 3 => {}
            Some(b'.' | b':' | b'/' | b'-') if group > 0 => {}
            Some(b' ') if is_international && group > 0 && end < 16 => {}
            _ => return end,
        }
        end += 1 + group;
    }
}

/// The length of `(03) ` in `(03) 1234-5678`, or 0 if no local number follows.
fn area_code_length(bytes: &[u8]) -> usize {
    let digits = |from: usize| bytes.iter().skip(from).take(6).take_while(|byte| byte.is_ascii_digit()).count();
    let close = 1 + digits(1);
    let local = close + 1 + usize::from(bytes.get(close + 1) == Some(&b' '));
    let dash = local + digits(local);
    let is_phone = close > 2 && bytes.get(close) == Some(&b')') && bytes.get(dash) == Some(&b'-');
    if is_phone && dash > local && digits(dash + 1) == 4 { local } else { 0 }
}

/// Whether `letters`, written straight after digits, are a word of their own, as in 5km but not 3D.
pub(super) fn is_suffix(letters: &str) -> bool {
    const SUFFIXES: &str = "st nd rd th s am pm a p h m km cm mm kg mg ml cc mph kph ft lb lbs oz kb mb gb tb hz khz \
                            mhz ghz kw min sec yen";
    let is_lower = letters.chars().all(char::is_lowercase);
    letters == "g"
        || (is_lower || letters.len() > 1) && SUFFIXES.split(' ').any(|known| known.eq_ignore_ascii_case(letters))
        || is_lower && letters.len() > 3
}
