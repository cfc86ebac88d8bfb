//! Japanese conjugation.

use crate::lexicon::WordClass;

/// A form of a Japanese verb or adjective.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JapaneseForm {
    /// 書く, 高い, 静か.
    Plain,
    /// Before a noun: 書く, 高い, 静かな.
    Attributive,
    /// Before a verb: 書き, 高く, 静かに.
    Continuative,
    /// 書かない, 高くない, 静かではない.
    Negative,
    /// 書いた, 高かった, 静かだった.
    Past,
    /// 書いて, 高くて, 静かで.
    Te,
    /// 書きます, 高いです, 静かです.
    Polite,
    /// 書かれる, which conjugates further as an ichidan verb. Only verbs have it.
    Passive,
}

/// A godan verb's last kana, then what replaces it before ない, before ます and in the past.
const GODAN: [[&str; 4]; 9] = [
    ["う", "わ", "い", "った"],
    ["く", "か", "き", "いた"],
    ["ぐ", "が", "ぎ", "いだ"],
    ["す", "さ", "し", "した"],
    ["つ", "た", "ち", "った"],
    ["ぬ", "な", "に", "んだ"],
    ["ぶ", "ば", "び", "んだ"],
    ["む", "ま", "み", "んだ"],
    ["る", "ら", "り", "った"],
];

/// Conjugates a dictionary word. A noun of the class [`WordClass::SuruVerb`] gains its する.
pub fn inflect_japanese(lemma: &str, class: WordClass, form: JapaneseForm) -> String {
    let without = |ending: &str| lemma.strip_suffix(ending).unwrap_or(lemma);
    // Endings are in the order of the forms.
    let (stem, endings) = match class {
        WordClass::GodanVerb => return godan(lemma, form).unwrap_or_else(|| lemma.to_owned()),
        WordClass::KuruVerb if lemma.ends_with("くる") => {
            (without("くる"), ["くる", "くる", "き", "こない", "きた", "きて", "きます", "こられる"])
        }
        WordClass::IchidanVerb | WordClass::KuruVerb => {
            (without("る"), ["る", "る", "", "ない", "た", "て", "ます", "られる"])
        }
        WordClass::SuruVerb => (without("する"), ["する", "する", "し", "しない", "した", "して", "します", "される"]),
        WordClass::IAdjective if lemma == "いい" || lemma.ends_with("がいい") || lemma.ends_with("こいい") => {
            (without("いい"), ["いい", "いい", "よく", "よくない", "よかった", "よくて", "いいです", "いい"])
        }
        WordClass::IAdjective => (without("い"), ["い", "い", "く", "くない", "かった", "くて", "いです", "い"]),
        WordClass::NaAdjective => (lemma, ["", "な", "に", "ではない", "だった", "で", "です", ""]),
        WordClass::NoAdjective | WordClass::Noun => (lemma, ["", "の", "に", "ではない", "だった", "で", "です", ""]),
        _ => (lemma, [""; 8]),
    };
    [stem, endings[form as usize]].concat()
}

fn godan(lemma: &str, form: JapaneseForm) -> Option<String> {
    let (stem, [plain, open, mut continuative, mut past]) =
        GODAN.into_iter().find_map(|row| Some((lemma.strip_suffix(row[0])?, row)))?;
    if lemma.ends_with("行く") || lemma == "いく" || lemma.ends_with("ていく") {
        past = "った";
    }
    if ["なさる", "下さる", "くださる", "っしゃる", "ござる"].iter().any(|honorific| lemma.ends_with(honorific))
    {
        continuative = "い";
    }
    Some(match form {
        JapaneseForm::Plain | JapaneseForm::Attributive => [stem, plain].concat(),
        JapaneseForm::Continuative => [stem, continuative].concat(),
        JapaneseForm::Negative if lemma == "ある" || lemma.ends_with("がある") => lemma.replace("ある", "ない"),
        JapaneseForm::Negative => [stem, open, "ない"].concat(),
        JapaneseForm::Past => [stem, past].concat(),
        JapaneseForm::Te => [stem, &past.replace('た', "て").replace('だ', "で")].concat(),
        JapaneseForm::Polite => [stem, continuative, "ます"].concat(),
        JapaneseForm::Passive => [stem, open, "れる"].concat(),
    })
}
