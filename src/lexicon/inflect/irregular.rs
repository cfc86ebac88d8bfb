//! English words that do not follow the rules. Each row is a lemma and its forms.

use std::sync::LazyLock;

/// Lemma, past, past participle.
const VERBS: &str = "arise arose arisen,awake awoke awoken,be was been,bear bore borne,beat beat beaten,\
become became become,begin began begun,bend bent bent,bet bet bet,bid bid bid,bind bound bound,bite bit bitten,\
bleed bled bled,blow blew blown,break broke broken,breed bred bred,bring brought brought,build built built,\
burst burst burst,buy bought bought,cast cast cast,catch caught caught,choose chose chosen,cling clung clung,\
come came come,cost cost cost,creep crept crept,cut cut cut,deal dealt dealt,dig dug dug,do did done,draw drew drawn,\
drink drank drunk,drive drove driven,dwell dwelt dwelt,eat ate eaten,fall fell fallen,feed fed fed,feel felt felt,\
fight fought fought,find found found,flee fled fled,fling flung flung,fly flew flown,forbid forbade forbidden,\
forget forgot forgotten,forgive forgave forgiven,forsake forsook forsaken,freeze froze frozen,get got gotten,\
give gave given,go went gone,grind ground ground,grow grew grown,hang hung hung,have had had,hear heard heard,\
hide hid hidden,hit hit hit,hold held held,hurt hurt hurt,keep kept kept,kneel knelt knelt,know knew known,\
lay laid laid,lead led led,leave left left,lend lent lent,let let let,lie lay lain,light lit lit,lose lost lost,\
make made made,mean meant meant,meet met met,pay paid paid,put put put,quit quit quit,read read read,rid rid rid,\
ride rode ridden,ring rang rung,rise rose risen,run ran run,say said said,see saw seen,seek sought sought,\
sell sold sold,send sent sent,set set set,sew sewed sewn,shake shook shaken,shed shed shed,shine shone shone,\
shoot shot shot,show showed shown,shrink shrank shrunk,shut shut shut,sing sang sung,sink sank sunk,sit sat sat,\
slay slew slain,sleep slept slept,slide slid slid,slit slit slit,speak spoke spoken,speed sped sped,spend spent spent,\
spin spun spun,spit spat spat,split split split,spread spread spread,spring sprang sprung,stand stood stood,\
steal stole stolen,stick stuck stuck,sting stung stung,stink stank stunk,strike struck struck,strive strove striven,\
swear swore sworn,sweep swept swept,swell swelled swollen,swim swam swum,swing swung swung,take took taken,\
teach taught taught,tear tore torn,tell told told,think thought thought,throw threw thrown,thrust thrust thrust,\
tread trod trodden,wake woke woken,wear wore worn,weave wove woven,weep wept wept,win won won,wind wound wound,\
wring wrung wrung,write wrote written";

/// Lemma, plural.
const NOUNS: &str = "aircraft aircraft,alga algae,bacterium bacteria,calf calves,child children,criterion criteria,\
deer deer,echo echoes,fish fish,foot feet,fungus fungi,goose geese,half halves,hero heroes,knife knives,larva larvae,\
leaf leaves,life lives,loaf loaves,louse lice,man men,mouse mice,nucleus nuclei,ox oxen,person people,\
phenomenon phenomena,potato potatoes,quiz quizzes,self selves,series series,sheep sheep,shelf shelves,\
species species,stimulus stimuli,stomach stomachs,thief thieves,tomato tomatoes,tooth teeth,volcano volcanoes,\
wife wives,wolf wolves,woman women,yen yen";

/// Lemma, comparative, superlative.
const ADJECTIVES: &str = "bad worse worst,far farther farthest,good better best,many more most,well better best";

/// Verbs of several syllables that stress the last, and so double its consonant.
pub(super) const STRESSED_ENDINGS: [&str; 14] =
    ["mit", "cur", "efer", "nfer", "sfer", "pel", "trol", "gin", "get", "gret", "quip", "set", "bid", "nap"];
pub(super) const UNSTRESSED: [&str; 5] = ["limit", "vomit", "target", "budget", "margin"];

/// These leave a verb's forms as they are: overtake, overtook.
pub(super) const PREFIXES: [&str; 9] = ["", "over", "under", "mis", "out", "with", "fore", "up", "re"];

type Table = LazyLock<Vec<Vec<&'static str>>>;

pub(super) static IRREGULAR_VERBS: Table = LazyLock::new(|| rows(VERBS));
pub(super) static IRREGULAR_NOUNS: Table = LazyLock::new(|| rows(NOUNS));
pub(super) static IRREGULAR_ADJECTIVES: Table = LazyLock::new(|| rows(ADJECTIVES));

fn rows(table: &'static str) -> Vec<Vec<&'static str>> {
    table.split(',').map(|row| row.split(' ').collect()).collect()
}
