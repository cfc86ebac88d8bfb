//! One run of inline markup: flattened to plain text, translated, and marked up again.

use super::projection::{self, MarkId, Marks, ROOT};
use super::tree::{Node, Role, escape};
use crate::document::Translate;

/// Starts the placeholder of a literal. Braces protect it, and no text holds this noncharacter.
const PLACEHOLDER: &str = "{\u{FDD0}";

/// The tags of an inline element. Comments and images are all start.
#[derive(Default)]
struct Tags {
    start: String,
    end: String,
}

#[derive(Default)]
struct Flattened {
    text: String,
    marks: Marks,
    /// By [`MarkId`].
    tags: Vec<Tags>,
    /// The HTML that each placeholder stands for.
    literals: Vec<String>,
}

pub(super) fn write_translated<E>(nodes: &[Node<'_>], translate: Translate<'_, E>, out: &mut String) -> Result<(), E> {
    let mut flat = Flattened::default();
    flat.add_mark(ROOT, Tags::default(), false);
    flat.add(nodes, ROOT);
    let translation = translate(flat.text.trim_ascii_end())?;
    if translation.text.trim() == flat.text.trim() {
        nodes.iter().for_each(|node| node.write(out));
        return Ok(());
    }
    if let Some(Node::Text { text, .. }) = nodes.first() {
        out.push_str(&text[..text.len() - text.trim_ascii_start().len()]);
    }
    let mut open = ROOT;
    for (mark, text) in projection::project(&flat.marks, &translation) {
        flat.switch(open, mark, out);
        flat.write_text(text, out);
        open = mark;
    }
    flat.switch(open, ROOT, out);
    flat.literals.iter().for_each(|unplaced| out.push_str(unplaced));
    if let Some(Node::Text { text, .. }) = nodes.last() {
        out.push_str(&text[text.trim_ascii_end().len()..]);
    }
    Ok(())
}

impl Flattened {
    fn add_mark(&mut self, parent: MarkId, tags: Tags, is_unique: bool) -> MarkId {
        self.tags.push(tags);
        self.marks.add(parent, is_unique)
    }

    fn add(&mut self, nodes: &[Node<'_>], parent: MarkId) {
        for node in nodes {
            let source = || {
                let mut source = String::new();
                node.write(&mut source);
                source
            };
            match node {
                Node::Text { text, .. } => self.add_text(text),
                // Annotations stay inside their ruby, after whatever its words become.
                Node::Element(element)
                    if element.name.starts_with('r') && element.role == Role::Unseen && parent != ROOT =>
                {
                    let end = &mut self.tags[parent.0].end;
                    end.insert_str(end.rfind("</").unwrap_or(0), &source());
                }
                Node::Element(element) if element.role == Role::Inline && element.translate != Some(false) => {
                    let tags = Tags { start: element.start_tag.to_owned(), end: element.end_tag.to_string() };
                    let mark = self.add_mark(parent, tags, element.has_id || element.name == "ruby");
                    self.add(&element.children, mark);
                }
                Node::Element(element) if element.role != Role::Unseen => {
                    self.text += &format!("{PLACEHOLDER}{}}}", self.literals.len());
                    self.literals.push(source());
                }
                _ => {
                    self.add_mark(parent, Tags { start: source(), end: String::new() }, true);
                }
            }
            self.marks.cover(self.text.len(), parent);
        }
    }

    /// Collapses white space as a browser does, but keeps the line breaks between sentences.
    fn add_text(&mut self, mut text: &str) {
        let is_wide = |c: char| c > '\u{2E80}';
        while !text.is_empty() {
            let (space, rest) = text.split_at(text.len() - text.trim_ascii_start().len());
            let is_break = space.contains('\n');
            if is_break
                && self.text.ends_with(['.', '!', '?', '。', '！', '？'])
                && !rest.starts_with(char::is_lowercase)
            {
                self.text.push_str(space);
            } else if !space.is_empty() && self.text.ends_with(|c: char| !c.is_ascii_whitespace()) {
                let is_wrap = is_break && self.text.ends_with(is_wide) && rest.starts_with(is_wide);
                self.text.extend((!is_wrap).then_some(' '));
            }
            let (word, rest) = rest.split_at(rest.find(|c: char| c.is_ascii_whitespace()).unwrap_or(rest.len()));
            self.text.extend(word.chars().filter(|&c| c != '\u{FDD0}'));
            text = rest;
        }
    }

    /// Closes and opens the elements between one mark and another.
    fn switch(&self, from: MarkId, to: MarkId, out: &mut String) {
        let shared = self.marks.common_ancestor(from, to);
        let below_shared = |mark| self.marks.ancestry(mark).take_while(|&mark| mark != shared).collect::<Vec<_>>();
        below_shared(from).iter().for_each(|mark| out.push_str(&self.tags[mark.0].end));
        below_shared(to).iter().rev().for_each(|mark| out.push_str(&self.tags[mark.0].start));
    }

    fn write_text(&mut self, text: &str, out: &mut String) {
        let mut parts = text.split(PLACEHOLDER);
        out.push_str(&escape(parts.next().unwrap_or_default()));
        for part in parts {
            let (number, rest) = part.split_once('}').unwrap_or(("", part));
            let literal = number.parse().ok().and_then(|number: usize| self.literals.get_mut(number));
            out.push_str(&literal.map(std::mem::take).unwrap_or_default());
            out.push_str(&escape(rest));
        }
    }
}
