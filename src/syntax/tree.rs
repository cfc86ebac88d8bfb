//! A sentence's dependency tree, word by word.

use serde::Serialize;

macro_rules! relations {
    ($($variant:ident $name:literal)*) => {
        /// A Universal Dependencies relation, with the few subtypes that translation needs.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
        pub enum Relation {
            $(#[doc = concat!("`", $name, "`")] #[serde(rename = $name)] $variant,)*
        }

        impl Relation {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name that CoNLL-U files use.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

relations! {
    Dep "dep" Root "root" Acl "acl" AclRelcl "acl:relcl" Advcl "advcl" Advmod "advmod" Amod "amod" Appos "appos"
    Aux "aux" AuxPass "aux:pass" Case "case" Cc "cc" Ccomp "ccomp" Compound "compound" CompoundPrt "compound:prt"
    Conj "conj" Cop "cop" Csubj "csubj" Det "det" Discourse "discourse" Expl "expl" Fixed "fixed" Flat "flat"
    Iobj "iobj" List "list" Mark "mark" Nmod "nmod" NmodPoss "nmod:poss" Nsubj "nsubj" Nummod "nummod" Obj "obj"
    Obl "obl" Parataxis "parataxis" Punct "punct" Vocative "vocative" Xcomp "xcomp"
}

impl Relation {
    /// The relation of this name. An unknown subtype reads as its main type, and anything else as `dep`.
    pub fn from_name(name: &str) -> Self {
        let find = |name: &str| Self::ALL.iter().copied().find(|relation| relation.name() == name);
        find(name).or_else(|| find(name.split(':').next()?)).unwrap_or(Self::Dep)
    }
}

/// Which word each word depends on, and how. A tree with any words has exactly one root.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Tree {
    pub(super) heads: Vec<Option<usize>>,
    pub(super) relations: Vec<Relation>,
    pub(super) chunk_starts: Vec<usize>,
}

impl Tree {
    /// The number of words.
    pub fn len(&self) -> usize {
        self.heads.len()
    }

    /// Whether there are no words.
    pub fn is_empty(&self) -> bool {
        self.heads.is_empty()
    }

    /// The word that `word` depends on, or `None` for the root.
    pub fn head(&self, word: usize) -> Option<usize> {
        self.heads[word]
    }

    /// How `word` depends on its head.
    pub fn relation(&self, word: usize) -> Relation {
        self.relations[word]
    }

    /// The words that depend on `word`, left to right. Takes time linear in the sentence's length.
    pub fn children(&self, word: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.len()).filter(move |&child| self.heads[child] == Some(word))
    }

    /// The first word of each bunsetsu. Empty for a language that is not parsed by chunks.
    pub fn chunk_starts(&self) -> &[usize] {
        &self.chunk_starts
    }
}
