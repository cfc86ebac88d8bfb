//! HTML: each block is translated as plain text, and its inline markup follows the word alignment.

mod inline;
mod projection;
mod tree;

use tree::{Element, Node, Role};

use super::{DocumentError, Translate};

/// Translates the text of an HTML document or fragment, and keeps its markup around the matching words.
///
/// The result is always well formed: open elements are closed, and end tags that close nothing are
/// dropped. Code, scripts, ruby annotations, attributes and `translate="no"` are left as they are.
pub fn translate_html<E>(html: &str, translate: Translate<'_, E>) -> Result<String, DocumentError<E>> {
    let nodes = tree::parse(html).ok_or(DocumentError::TooDeep(tree::MAX_DEPTH))?;
    let mut out = String::with_capacity(html.len());
    write_translated(&nodes, translate, &mut out).map_err(DocumentError::Translation)?;
    Ok(out)
}

fn write_translated<E>(nodes: &[Node<'_>], translate: Translate<'_, E>, out: &mut String) -> Result<(), E> {
    for run in nodes.chunk_by(|a, b| a.is_inline() && b.is_inline()) {
        let start = run.iter().take_while(|node| node.is_blank()).count();
        let end = run.len() - run[start..].iter().rev().take_while(|node| node.is_blank()).count();
        run[..start].iter().for_each(|node| node.write(out));
        match &run[start..end] {
            [] => {}
            [Node::Element(element)] => write_element(element, true, translate, out)?,
            content => inline::write_translated(content, translate, out)?,
        }
        run[end..].iter().for_each(|node| node.write(out));
    }
    Ok(())
}

fn write_element<E>(
    element: &Element<'_>,
    inherited: bool,
    translate: Translate<'_, E>,
    out: &mut String,
) -> Result<(), E> {
    out.push_str(element.start_tag);
    if element.translate.unwrap_or(inherited) && matches!(element.role, Role::Block | Role::Inline) {
        write_translated(&element.children, translate, out)?;
    } else {
        for child in &element.children {
            match child {
                Node::Element(child) => write_element(child, false, translate, out)?,
                _ => child.write(out),
            }
        }
    }
    out.push_str(&element.end_tag);
    Ok(())
}
