//! Writes pairs so that other tools, and [`parse_bitext`](super::parse_bitext), read them back unchanged.

use super::Format;
use super::table::FORMULA_STARTS;

/// The text of a file that holds `pairs` from the language `source` to `target`. Save it as UTF-8.
///
/// CSV and TSV have a header row, and an apostrophe before any cell that a spreadsheet would run.
/// [`Format::Pipes`] has no quoting, so there a line break or `|||` in a text becomes a space.
pub fn write_bitext(pairs: &[(String, String)], format: Format, source: &str, target: &str) -> String {
    let (from, to) = (escape(source), escape(target));
    let declaration = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
    let (mut file, end) = match format {
        // Excel reads CSV as UTF-8 only if it has a byte-order mark.
        Format::Csv => (format!("\u{FEFF}{},{}\r\n", cell(source, ','), cell(target, ',')), ""),
        Format::Tsv => (format!("{}\t{}\n", cell(source, '\t'), cell(target, '\t')), ""),
        Format::Pipes => (String::new(), ""),
        Format::Tmx => {
            let version = env!("CARGO_PKG_VERSION");
            let tool = format!(r#"creationtool="Taiyaku" creationtoolversion="{version}" o-tmf="Taiyaku""#);
            let header =
                format!(r#"<header {tool} segtype="sentence" adminlang="en" srclang="{from}" datatype="plaintext"/>"#);
            (format!("{declaration}\n<tmx version=\"1.4\">\n{header}\n<body>\n"), "</body>\n</tmx>\n")
        }
        Format::Xliff => {
            let root = r#"<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">"#;
            let file = format!(
                r#"<file original="taiyaku" datatype="plaintext" source-language="{from}" target-language="{to}">"#
            );
            (format!("{declaration}\n{root}\n{file}\n<body>\n"), "</body>\n</file>\n</xliff>\n")
        }
        Format::Tbx => {
            let header = "<martifHeader><fileDesc><sourceDesc><p>Taiyaku</p></sourceDesc></fileDesc></martifHeader>";
            (
                format!("{declaration}\n<martif type=\"TBX\" xml:lang=\"{from}\">\n{header}\n<text><body>\n"),
                "</body></text>\n</martif>\n",
            )
        }
    };
    for (id, (first, second)) in (1..).zip(pairs) {
        let both =
            |element: &dyn Fn(&str, String) -> String| element(&from, escape(first)) + &element(&to, escape(second));
        let unpiped = |text: &str| text.replace(['\n', '\r', '\t'], " ").replace("|||", " ");
        file += &match format {
            Format::Csv => format!("{},{}\r\n", cell(first, ','), cell(second, ',')),
            Format::Tsv => format!("{}\t{}\n", cell(first, '\t'), cell(second, '\t')),
            Format::Pipes => format!("{} ||| {}\n", unpiped(first), unpiped(second)),
            Format::Tmx => format!(
                "<tu>{}</tu>\n",
                both(&|code, text| format!(r#"<tuv xml:lang="{code}"><seg>{text}</seg></tuv>"#))
            ),
            Format::Xliff => {
                let texts = format!("<source>{}</source><target>{}</target>", escape(first), escape(second));
                format!("<trans-unit id=\"{id}\" xml:space=\"preserve\">{texts}</trans-unit>\n")
            }
            Format::Tbx => {
                let terms = both(&|code, text| {
                    format!(r#"<langSet xml:lang="{code}"><tig><term>{text}</term></tig></langSet>"#)
                });
                format!("<termEntry id=\"t{id}\">{terms}</termEntry>\n")
            }
        };
    }
    file + end
}

fn cell(text: &str, separator: char) -> String {
    let text = text.trim();
    let guard = if text.trim_start_matches('\'').starts_with(FORMULA_STARTS) { "'" } else { "" };
    // Where a spreadsheet splits at semicolons, a bare one could start a new cell with a formula.
    if text.contains([separator, '"', '\n', '\r', '\t']) || separator == ',' && text.contains([';', '|']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

/// XML cannot hold control characters at all, so they are dropped.
fn escape(text: &str) -> String {
    let is_allowed = |c: &char| matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..);
    quick_xml::escape::escape(text.chars().filter(is_allowed).collect::<String>()).into_owned()
}
