//! The analysis and transfer stages of a rule-based translator from English (Wu and Wang 2004, section 3).
//!
//! The paper used a proprietary system. This one cuts a parsed English sentence into [`Unit`]s, by the
//! rules in `english.rules` and the dictionary's own phrases, and gives each its translation candidates.
//! The other sentence of a pair is called *foreign*. Beyond the paper, names and numbers get as candidates
//! the foreign words that sound like them or have their value.

mod bilingual;
mod cedict;
mod foreign;
mod matches;
mod phrasing;
mod rules;
mod session;
mod similarity;
mod sound;
mod unit;
mod units;

use std::sync::Arc;

pub use bilingual::{Bilingual, Translation};
pub use cedict::{Cedict, NotCedict};
pub use foreign::Role;
pub use rules::{RuleError, Rules};
pub use session::{Analysis, Depth, Session};
pub use unit::{BadUnit, Unit};

use super::Dictionary;
use crate::pack::{PackError, Store};
use crate::syntax::Parser;
use crate::text::{self, Language};

/// What is known about English and one foreign language. Anything that is missing is done without.
#[derive(Clone)]
pub struct Transfer {
    /// The rules for the foreign language.
    pub rules: Rules,
    /// The dictionary between the two.
    pub dictionary: Option<Arc<dyn Bilingual>>,
    parser: Option<Arc<Parser>>,
    /// The analyser, if the foreign language is Japanese.
    japanese: Option<Arc<dyn Language>>,
}

impl Transfer {
    /// The built-in rules for the language `foreign`, with the parser, analyser and dictionary that `store` has.
    pub fn load(foreign: &str, store: &Store) -> Result<Self, PackError> {
        let is_japanese = foreign == "ja";
        let dictionary = if is_japanese { Dictionary::load(store)? } else { None };
        let has_analyser = is_japanese && store.contains(&text::part_name(foreign));
        Ok(Self {
            rules: Rules::built_in(foreign),
            dictionary: dictionary.map(|dictionary| dictionary as Arc<dyn Bilingual>),
            parser: Parser::load("en", store)?,
            japanese: has_analyser.then(|| text::load_language(foreign, store)).transpose()?,
        })
    }

    /// A session, which remembers its look-ups. Keep one for each thread.
    pub fn session(&self) -> Session<'_> {
        Session::new(self)
    }
}
