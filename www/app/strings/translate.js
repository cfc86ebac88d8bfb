// The words of the translate page, in English and then Japanese.

export const translate = {
  sourceLanguage: ["Source language", "翻訳元の言語"],
  detect: ["Detect language", "言語を自動判定"],
  detected: ["{language} (auto)", "{language}（自動）"],
  swap: ["Swap languages", "言語を入れ替える"],
  sourceText: ["Text to translate", "翻訳する文章"],
  typeHere: ["Type or paste here", "ここに入力または貼り付け"],
  translation: ["Translation", "訳文"],
  characters: ["{count}", "{count}"],
  keyboardHint: [
    "The left and right arrow keys move from word to word. Enter goes to other translations of the word.",
    "左右の矢印キーで単語を移動し、Enter でその語の別の訳に進みます。",
  ],
  openFile: ["Open a text, HTML or subtitle file", "テキスト・HTML・字幕ファイルを開く"],
  translatingFile: ["Translating {file}. It is saved when done.", "{file} を翻訳しています。終わると保存されます。"],
  saveFile: ["Save the translation", "訳文を保存"],
  clear: ["Clear", "消去"],
  copy: ["Copy the translation", "訳文をコピー"],
  copied: ["Copied.", "コピーしました。"],
  copyRefused: [
    "The browser would not copy. Select the text instead.",
    "コピーできませんでした。文章を選択してください。",
  ],
  share: ["Copy a link to this text", "この文章へのリンクをコピー"],
  linkCopied: [
    "Link copied. The text is in the link itself, not on any server.",
    "リンクをコピーしました。文章はリンクの中にあり、サーバーには送られません。",
  ],
  speakSource: ["Read the text aloud", "原文を読み上げる"],
  speakTranslation: ["Read the translation aloud", "訳文を読み上げる"],
  translating: ["Translating", "翻訳中"],
  resume: ["Continue", "続ける"],

  readings: ["Readings", "読み"],
  readingsOff: ["Off", "なし"],
  furigana: ["Furigana", "ふりがな"],
  romaji: ["Romaji", "ローマ字"],
  engine: ["Engine", "エンジン"],
  "engine.hybrid": ["Hybrid", "ハイブリッド"],
  "engine.phrase": ["Phrase-based", "フレーズベース"],
  "engine.example": ["Example-based", "用例ベース"],
  improving: [
    "Loading more of the model. Results will improve.",
    "モデルの残りを読み込み中です。訳はさらに良くなります。",
  ],
  noExamples: [
    "This site lacks the example base, so it shows no similar sentences.",
    "このサイトには用例データがないため、似た文は表示されません。",
  ],
  trySample: ["Try a sentence", "例文で試す"],
  strengths: [
    "Taiyaku is good at short, everyday sentences. It is weak at news, technical text and long sentences, and it can " +
      "be wrong while sounding right, so have anything important checked. Nothing you type leaves this device.",
    "Taiyaku が得意なのは短い日常の文です。ニュース、専門的な文章、長い文は苦手で、自然に見える誤訳もあります。" +
      "大事な内容は必ず確認してください。入力した内容がこの端末の外に出ることはありません。",
  ],

  "mark.unknown": ["unknown word", "未知語"],
  "mark.guessed": ["guessed word", "推測した語"],
  "mark.own": ["from your translations", "マイ対訳から"],
  "mark.doubtful": ["low confidence: check it", "信頼度が低いため要確認"],

  word: ["Word", "単語"],
  wordHint: [
    "Point at or tap a word on either side to see its counterpart, its dictionary entry and other ways to say it.",
    "原文や訳文の単語を指すかタップすると、対応する語、辞書の項目、別の訳が表示されます。",
  ],
  otherPhrases: ["Other translations", "別の訳"],
  undoChoices: ["Undo my choices", "選択を取り消す"],
  dictionary: ["Dictionary", "辞書"],
  dictionaryCredit: ["From JMdict and ENAMDICT, by the EDRDG, CC BY-SA.", "出典：JMdict、ENAMDICT（EDRDG、CC BY-SA）"],
  "origin.phrase": ["A phrase learnt from translated sentences.", "対訳文から学習したフレーズです。"],
  "origin.template": ["From a pattern of word classes.", "単語クラスのパターンによる訳です。"],
  "origin.example": ["From a similar real sentence.", "似た用例からの訳です。"],
  "origin.neural": ["Proposed by the neural model.", "ニューラルモデルが提案した訳です。"],
  "origin.memory": ["From your translation memory.", "翻訳メモリからの訳です。"],
  "origin.glossary": ["From your glossary.", "用語集からの訳です。"],
  "origin.chosen": ["Your choice.", "あなたが選んだ訳です。"],
  "origin.dictionary": ["Guessed from the dictionary.", "辞書から推測した訳です。"],
  "origin.transliteration": ["Guessed from its sound.", "発音から推測した訳です。"],
  "origin.number": ["A number, rewritten by rule.", "規則で変換した数です。"],
  "origin.protected": ["Kept exactly as written.", "書かれたまま残しています。"],
  "origin.unknown": ["Not known, so copied as it is.", "未知の語なので、そのまま写しています。"],

  otherRenderings: ["Ways to say the sentence", "文全体の訳の候補"],
  explain: ["Why this translation?", "この訳の理由"],
  similar: ["Similar real sentences", "似ている実際の文"],
  tatoebaCredit: [
    "Numbered sentences are by Tatoeba's contributors, CC BY 2.0 FR.",
    "番号つきの文の出典：Tatoeba の投稿者（CC BY 2.0 FR）",
  ],
  yours: ["yours", "マイ対訳"],

  correct: ["Correct", "訂正"],
  correctTitle: ["Correct this sentence", "この文を訂正"],
  rightTranslation: ["The right translation", "正しい訳"],
  correctHelp: [
    "From now on this sentence comes out your way, and similar sentences learn from it. It stays on this device.",
    "今後この文は訂正どおりに訳され、似た文にも活かされます。内容はこの端末だけに保存されます。",
  ],
  corrected: ["Saved in My translations.", "マイ対訳に保存しました。"],
};
