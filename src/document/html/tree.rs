//! HTML as a tree that keeps the source's own bytes. The tokenizer is the standard's; the tree
//! building is only what balancing tags needs, so that a fragment stays a fragment.

use std::borrow::Cow;

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Tokenizer};

/// Browsers stop nesting at 512.
pub(super) const MAX_DEPTH: usize = 500;

const INLINE: &str = "a abbr b bdi bdo big cite data del dfn em font i ins label mark nobr q rb ruby s small span strike strong sub sup time u";
const LITERAL: &str = "code kbd samp var tt math";
const UNSEEN: &str = "rt rp rtc img input wbr svg picture script style";
const UNTRANSLATED_BLOCKS: &str = "pre textarea xmp plaintext iframe noembed noframes noscript template";
const VOID: &str = "area base br col embed hr img input link meta param source track wbr";
const END_A_PARAGRAPH: &str = "address article aside blockquote details div dl fieldset figure footer form h1 h2 h3 h4 h5 h6 header hr main nav ol p pre section table ul";
/// Start tags, the open elements that they end, and the elements that shield those.
const IMPLIED_ENDS: [(&str, &str, &str); 8] = [
    (END_A_PARAGRAPH, "p", "button td th object"),
    ("li", "li", "ul ol menu"),
    ("dt dd", "dt dd", "dl"),
    ("td th", "td th", "table"),
    ("tr", "tr", "table"),
    ("thead tbody tfoot", "thead tbody tfoot", "table"),
    ("option rt rp", "option rt rp", "select datalist ruby"),
    ("body", "head", "html"),
];

/// How an element takes part in the sentence around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// It ends the sentence, and holds sentences of its own.
    Block,
    /// It ends the sentence, and holds nothing to translate.
    UntranslatedBlock,
    /// It marks words of the sentence.
    Inline,
    /// It is a word of the sentence that must not change.
    Literal,
    /// It is in the sentence but is no word of it.
    Unseen,
}

pub(super) enum Node<'a> {
    Text {
        source: Cow<'a, str>,
        text: String,
    },
    /// A comment or a doctype.
    Other(&'a str),
    Element(Element<'a>),
}

pub(super) struct Element<'a> {
    pub name: String,
    pub role: Role,
    pub start_tag: &'a str,
    pub end_tag: Cow<'a, str>,
    /// The `translate` attribute.
    pub translate: Option<bool>,
    pub has_id: bool,
    pub children: Vec<Node<'a>>,
}

impl Node<'_> {
    pub fn is_inline(&self) -> bool {
        !matches!(self, Self::Element(element) if matches!(element.role, Role::Block | Role::UntranslatedBlock))
    }

    /// Whether it adds no word to a sentence.
    pub fn is_blank(&self) -> bool {
        match self {
            Self::Text { text, .. } => text.trim().is_empty(),
            Self::Other(_) => true,
            Self::Element(element) => element.role == Role::Unseen,
        }
    }

    /// Writes it untranslated.
    pub fn write(&self, out: &mut String) {
        match self {
            Self::Text { source, .. } => out.push_str(source),
            Self::Other(source) => out.push_str(source),
            Self::Element(element) => {
                out.push_str(element.start_tag);
                element.children.iter().for_each(|child| child.write(out));
                out.push_str(&element.end_tag);
            }
        }
    }
}

/// `text` as HTML.
pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn is_listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

impl Element<'_> {
    fn new(name: &[u8]) -> Self {
        let name = String::from_utf8_lossy(name).into_owned();
        let roles = [
            (INLINE, Role::Inline),
            (LITERAL, Role::Literal),
            (UNSEEN, Role::Unseen),
            (UNTRANSLATED_BLOCKS, Role::UntranslatedBlock),
        ];
        let role = roles.iter().find(|(list, _)| is_listed(list, &name)).map_or(Role::Block, |&(_, role)| role);
        Self { name, role, start_tag: "", end_tag: "".into(), translate: None, has_id: false, children: Vec::new() }
    }
}

#[derive(Default)]
struct Builder<'a> {
    roots: Vec<Node<'a>>,
    open: Vec<Element<'a>>,
}

/// The top-level nodes of `html`, or `None` if it is nested too deeply.
pub(super) fn parse(html: &str) -> Option<Vec<Node<'_>>> {
    let mut builder = Builder::default();
    let (mut pending, mut attribute, mut done) = (None::<Element<'_>>, Vec::new(), 0);
    let mut emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, span: Span<usize>| {
        // Slices are cut end to end, so that no byte between two events is lost.
        let mut source = || {
            let slice = html.get(done..span.end).unwrap_or_default();
            done += slice.len();
            slice
        };
        match (event, &mut pending) {
            (CallbackEvent::OpenStartTag { name }, _) => pending = Some(Element::new(name)),
            (CallbackEvent::AttributeName { name }, Some(element)) => {
                element.has_id |= name == b"id";
                attribute = name.to_vec();
            }
            (CallbackEvent::AttributeValue { value }, Some(element)) => match attribute.as_slice() {
                b"translate" => element.translate = Some(!value.eq_ignore_ascii_case(b"no")),
                b"class" if value.split(u8::is_ascii_whitespace).any(|class| class == b"notranslate") => {
                    element.translate = Some(false)
                }
                _ => {}
            },
            (CallbackEvent::CloseStartTag { self_closing }, _) => {
                builder.start(Element { start_tag: source(), ..pending.take()? }, self_closing)
            }
            (CallbackEvent::EndTag { name }, _) => builder.end(name, source()),
            (CallbackEvent::String { value }, _) => {
                builder.add(Node::Text { source: source().into(), text: String::from_utf8_lossy(value).into_owned() })
            }
            (CallbackEvent::Comment { .. } | CallbackEvent::Doctype { .. }, _) => builder.add(Node::Other(source())),
            _ => {}
        }
        (builder.open.len() > MAX_DEPTH).then_some(())
    });
    emitter.naively_switch_states(true);
    if Tokenizer::new_with_emitter(html, emitter).next().is_some() {
        return None;
    }
    // A tag that the end of the input cut short, as in "a <b", was meant as text.
    if let Some(rest) = html.get(done..).filter(|rest| !rest.is_empty()) {
        builder.add(Node::Text { source: escape(rest).into(), text: rest.to_owned() });
    }
    builder.close_from(0);
    Some(builder.roots)
}

impl<'a> Builder<'a> {
    fn add(&mut self, node: Node<'a>) {
        match self.open.last_mut() {
            Some(parent) => {
                if parent.role == Role::Inline && !node.is_inline() {
                    parent.role = Role::Block;
                }
                parent.children.push(node);
            }
            None => self.roots.push(node),
        }
    }

    fn start(&mut self, element: Element<'a>, self_closing: bool) {
        for (_, ended, shields) in IMPLIED_ENDS.iter().filter(|(starts, ..)| is_listed(starts, &element.name)) {
            let nearest =
                self.open.iter().rposition(|open| is_listed(ended, &open.name) || is_listed(shields, &open.name));
            if let Some(at) = nearest.filter(|&at| is_listed(ended, &self.open[at].name)) {
                self.close_from(at);
            }
        }
        if self_closing || is_listed(VOID, &element.name) {
            self.add(Node::Element(element));
        } else {
            self.open.push(element);
        }
    }

    fn end(&mut self, name: &[u8], source: &'a str) {
        if let Some(at) = self.open.iter().rposition(|open| open.name.as_bytes() == name) {
            self.open[at].end_tag = source.into();
            self.close_from(at);
        }
    }

    fn close_from(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some(mut element) = self.open.pop()
        {
            if element.end_tag.is_empty() {
                element.end_tag = format!("</{}>", element.name).into();
            }
            self.add(Node::Element(element));
        }
    }
}
