//! TMX, XLIFF and TBX. All three are lists of units, each with texts that are marked by language.
//!
//! No DTD is read, so nothing is fetched and only XML's five entities are expanded.

use quick_xml::events::{BytesStart, Event};

use super::{Pairs, ReadOptions, SkipReason, languages};
use crate::formats::Fault;

const MAX_DEPTH: usize = 200;
const ROOTS: [&str; 4] = ["tmx", "xliff", "martif", "tbx"];
const UNITS: [&str; 5] = ["tu", "trans-unit", "segment", "termentry", "conceptentry"];
/// Formatting codes, and texts that are not the unit's own.
const IGNORED: [&str; 8] = ["bpt", "ept", "ph", "it", "ut", "alt-trans", "seg-source", "matches"];
const MAX_LANGUAGES_LISTED: usize = 20;

pub(super) fn is_xml(text: &str) -> bool {
    let start = text.trim_start().strip_prefix('<').unwrap_or_default().as_bytes();
    let starts = |name: &&str| start.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name.as_bytes()));
    ROOTS.iter().chain(&["?xml", "!DOCTYPE", "!--"]).any(starts)
}

#[derive(Default)]
struct Reader {
    /// The codes of the source and target language.
    wanted: [String; 2],
    found: Vec<String>,
    depth: usize,
    /// The depth of the ignored element that is open, if one is.
    ignored_from: Option<usize>,
    /// The languages of XLIFF's `source` and `target`.
    declared: [String; 2],
    /// The language of the enclosing `tuv` or `langSet`.
    language: String,
    /// The open text's language, and what has been read of it.
    text: Option<(String, String)>,
    /// The unit's texts in the source and target language.
    texts: [Vec<String>; 2],
    /// Which of `texts` was added to last.
    last_side: Option<usize>,
    in_term_note: bool,
    unit_line: usize,
    has_entity: bool,
}

pub(super) fn read(text: &str, options: &ReadOptions, pairs: &mut Pairs) -> Result<(), Fault> {
    let mut events = quick_xml::Reader::from_str(text);
    events.config_mut().expand_empty_elements = true;
    events.config_mut().allow_dangling_amp = true;
    let mut reader =
        Reader { wanted: [&options.source, &options.target].map(|tag| languages::code(tag)), ..Reader::default() };
    let (mut line, mut counted) = (1, 0);
    loop {
        let position = (events.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
        counted = position;
        let malformed =
            |error| Fault::syntax(line, format!("the XML is not well formed ({error}). Export the file again"));
        match events.read_event().map_err(malformed)? {
            Event::Start(element) => reader.start(&element, line)?,
            Event::End(element) => reader.end(&element.local_name().as_ref().to_ascii_lowercase(), options, pairs),
            Event::Text(text) => reader.push(&text),
            Event::CData(text) => reader.push(&text),
            Event::GeneralRef(name) => match quick_xml::escape::unescape(&format!("&{};", &*name)) {
                Ok(text) => reader.push(&text),
                Err(_) if &*name == "nbsp" => reader.push("\u{A0}"),
                Err(_) => reader.has_entity |= reader.text.is_some(),
            },
            Event::Eof if reader.depth > 0 => {
                return Err(Fault::syntax(line, "the XML is cut short. Export or copy the file again"));
            }
            Event::Eof => break,
            _ => {}
        }
    }
    if !reader.found.is_empty()
        && pairs.pairs.is_empty()
        && reader.wanted.iter().any(|code| !reader.found.contains(code))
    {
        return Err(Fault::Languages { wanted: reader.wanted.join("-"), found: reader.found.join(", ") });
    }
    Ok(())
}

impl Reader {
    fn start(&mut self, element: &BytesStart<'_>, line: usize) -> Result<(), Fault> {
        let name = element.local_name().as_ref().to_ascii_lowercase();
        if self.depth == 0 && !ROOTS.contains(&name.as_str()) {
            return Err(Fault::syntax(
                line,
                format!("<{name:.40}> is not the start of TMX, XLIFF or TBX. Export the file as one of those"),
            ));
        }
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(Fault::syntax(line, format!("elements are nested deeper than the limit of {MAX_DEPTH}")));
        }
        let language = |names: &[&str]| {
            let mut attributes = element.attributes();
            let found = attributes
                .with_checks(false)
                .map_while(Result::ok)
                .find(|found| names.contains(&found.key.local_name().as_ref()));
            found.map(|attribute| languages::code(&attribute.value))
        };
        match name.as_str() {
            _ if self.ignored_from.is_some() => {}
            name if IGNORED.contains(&name) => self.ignored_from = Some(self.depth),
            name if UNITS.contains(&name) => {
                (self.texts, self.unit_line, self.has_entity) = (Default::default(), line, false)
            }
            "xliff" | "file" => {
                for (declared, names) in
                    self.declared.iter_mut().zip([["source-language", "srcLang"], ["target-language", "trgLang"]])
                {
                    *declared = language(&names).unwrap_or_else(|| declared.clone());
                }
            }
            "tuv" | "langset" | "langsec" => self.language = language(&["lang"]).unwrap_or_default(),
            "seg" | "term" => self.text = Some((self.language.clone(), String::new())),
            "source" | "target" => {
                let side = usize::from(name == "target");
                let mut code = language(&["lang"]).unwrap_or_else(|| self.declared[side].clone());
                if code.is_empty() {
                    // An unnamed language is whichever of the two the other side is not.
                    code.clone_from(
                        &self.wanted[if self.declared[1 - side] == self.wanted[side] { 1 - side } else { side }],
                    );
                }
                self.text = Some((code, String::new()));
            }
            "termnote" => self.in_term_note = true,
            _ => {}
        }
        Ok(())
    }

    fn push(&mut self, more: &str) {
        if let Some((_, text)) = self.text.as_mut().filter(|_| self.ignored_from.is_none()) {
            text.push_str(more);
        } else if self.in_term_note
            && (more.trim().starts_with("deprecated") || more.trim().starts_with("superseded"))
            && self.last_side.take() == Some(1)
        {
            self.texts[1].pop();
        }
    }

    fn end(&mut self, name: &str, options: &ReadOptions, pairs: &mut Pairs) {
        match name {
            _ if self.ignored_from == Some(self.depth) => self.ignored_from = None,
            _ if self.ignored_from.is_some() => {}
            "seg" | "term" | "source" | "target" => self.keep_text(),
            "termnote" => self.in_term_note = false,
            name if UNITS.contains(&name) => {
                let [sources, targets] = std::mem::take(&mut self.texts);
                let target = targets.first().map_or("", String::as_str);
                if self.has_entity {
                    pairs.skip(self.unit_line, SkipReason::Entity);
                } else if sources.is_empty() {
                    pairs.add(self.unit_line, "", target, options);
                } else {
                    // Every synonym in a term base leads to the first, preferred, translation.
                    sources.iter().take(100).for_each(|source| pairs.add(self.unit_line, source, target, options));
                }
            }
            _ => {}
        }
        self.depth = self.depth.saturating_sub(1);
    }

    fn keep_text(&mut self) {
        let Some((code, text)) = self.text.take() else { return };
        if !self.found.contains(&code) && self.found.len() < MAX_LANGUAGES_LISTED {
            self.found.push(code.clone());
        }
        if !self.wanted.contains(&code)
            && let Some(open) = self.wanted.iter_mut().find(|wanted| wanted.is_empty())
        {
            open.clone_from(&code);
        }
        self.last_side = self.wanted.iter().position(|wanted| *wanted == code);
        if let Some(side) = self.last_side {
            self.texts[side].push(text);
        }
    }
}
