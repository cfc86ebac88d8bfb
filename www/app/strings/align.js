// The words of the alignment page, in English and then Japanese.

export const align = {
  alignLede: [
    "See which words and phrases translate each other, and why a translation came out as it did. All is computed live.",
    "どの単語やフレーズが対応しているか、なぜその訳になったかを見られます。すべてその場で計算しています。",
  ],
  sentence: ["Sentence", "文"],
  itsTranslation: ["Its translation", "その訳"],
  leaveEmpty: ["Leave empty to use Taiyaku's", "空欄なら Taiyaku の訳を使います"],
  alignNow: ["Align", "対応づける"],
  tokenized: ["Spaces mark the words", "空白を単語の区切りとする"],
  filesAndGold: ["Files and gold links", "ファイルと正解リンク"],
  bitextHelp: [
    "A bitext has one pair a line, with ||| or a tab between the sides. Links are in Pharaoh format: 1-2 joins source " +
      "word 1 to target word 2, counting from 0, and 1?2 is a possible link.",
    "対訳ファイルは 1 行 1 対で、両側を ||| かタブで区切ります。リンクは Pharaoh 形式です。" +
      "1-2 は原文の語 1 と訳文の語 2（0 始まり）を結び、1?2 は possible リンクを表します。",
  ],
  bitextFile: ["Bitext", "対訳ファイル"],
  linksFile: ["Pharaoh file", "Pharaoh ファイル"],
  goldFile: ["Gold file", "正解ファイル"],
  fileLinks: ["Your links for this pair", "この対のリンク"],
  goldLinks: ["Gold links for this pair", "この対の正解リンク"],
  line: ["Line", "行"],
  bitextLength: ["of {count}", "／ {count}"],
  bitextScores: [
    "of {count}. Whole file: precision {precision}, recall {recall}, AER {aer}",
    "／ {count}　ファイル全体：適合率 {precision}、再現率 {recall}、AER {aer}",
  ],

  wordLinks: ["Word links", "単語の対応"],
  wordLinksHelp: [
    "A statistical aligner links words that often occur in the same sentence pairs. A dictionary and transfer rules " +
      "then confirm, drop and add links, which helps most with rare words and idioms (Wu and Wang 2004).",
    "統計的アライナは、同じ対訳文によく現れる語を結びます。そのあと辞書と変換規則でリンクを確認・削除・追加します。" +
      "まれな語や熟語で特に効果があります（Wu and Wang 2004）。",
  ],
  show: ["Show", "表示"],
  compareWith: ["Compare with", "比較対象"],
  drawAs: ["Draw as", "図の形式"],
  lines: ["Lines", "線"],
  matrix: ["Matrix", "行列"],
  nothing: ["Nothing", "なし"],
  "layer.repaired": ["Repaired by rules", "規則で修正"],
  "layer.statistical": ["Statistical", "統計のみ"],
  "layer.used": ["Used in translating", "翻訳時の対応"],
  "layer.file": ["Your links", "指定したリンク"],
  "layer.gold": ["Gold", "正解"],
  inBoth: ["In both: {count}", "両方にある：{count}"],
  onlyIn: ["Only in “{layer}”: {count}", "「{layer}」だけ：{count}"],
  goldScores: [
    "Against the gold links: precision {precision}, recall {recall}, alignment error rate {aer}.",
    "正解との比較：適合率 {precision}、再現率 {recall}、アライメント誤り率 {aer}",
  ],

  phraseBlocks: ["Phrase blocks", "フレーズの対応"],
  phraseBlocksHelp: [
    "Read down the translation. Each block is labelled by where its source lies from the block above it, and by how " +
      "likely the reordering model finds that (Nagata et al. 2006).",
    "訳文を上から読みます。各ブロックのラベルは、直前のブロックから見た原文側の位置と、" +
      "並べ替えモデルによるその確率です（Nagata et al. 2006）。",
  ],
  previous: ["Previous phrase alignment", "前の候補"],
  next: ["Next phrase alignment", "次の候補"],
  decoderPhrasing: ["The translation's own. {count} more follow.", "翻訳時の区切り（ほかに {count} 件）"],
  rankedPhrasing: ["{rank} of the {count} best, log score {score}", "上位 {count} 件中 {rank} 位、対数スコア {score}"],
  noPhrasing: ["No phrase alignment covers this pair.", "この対を覆うフレーズ対応は見つかりませんでした。"],
  MA: ["MA: just after", "MA：直後"],
  MG: ["MG: after, with a gap", "MG：後ろ、間あり"],
  RA: ["RA: just before", "RA：直前"],
  RG: ["RG: before, with a gap", "RG：前、間あり"],

  trees: ["Dependency trees", "依存構造木"],
  treesHelp: [
    "Each node is a content word with its function words, and hangs from the node that it modifies. A dashed node is " +
      "a pronoun that the Japanese leaves out (Nakazawa et al. 2006).",
    "各ノードは内容語とその付属語で、係り先のノードにつながります。" +
      "破線のノードは、日本語で省略された代名詞です（Nakazawa et al. 2006）。",
  ],
  "match.dictionary": ["By dictionary", "辞書による"],
  "match.transliteration": ["By sound", "発音による"],
  "match.number": ["By number", "数による"],
  "match.structure": ["By place in the tree", "木の構造による"],
  "match.statistical": ["By statistics", "統計による"],

  combination: ["How examples combine", "用例の組み合わせ"],
  combinationHelp: [
    "The example-based engine covers the sentence's tree with pieces of real sentences, preferring large pieces in " +
      "similar surroundings, and joins their translations. Uncoloured words come from the dictionary or from rules.",
    "用例ベースのエンジンは、文の木を実際の文の断片で覆い、その訳をつなぎます。大きく、周囲の似た断片が優先されます。" +
      "色のない語は辞書や規則による訳です。",
  ],
  noExampleUsed: ["No example fits this sentence.", "この文に合う用例はありません。"],

  features: ["Features and weights", "素性と重み"],
  featuresHelp: [
    "The winner is the candidate with the highest sum of value times weight (Och and Ney 2002). Move a slider to " +
      "translate again. Most values are log probabilities, so most shares count against the score.",
    "値×重みの合計が最も高い候補が選ばれます（Och and Ney 2002）。スライダーを動かすと翻訳し直します。" +
      "値の多くは対数確率なので、寄与はたいてい負になります。",
  ],
  resetWeights: ["Reset weights", "重みを戻す"],
  feature: ["Feature", "素性"],
  value: ["Value", "値"],
  weight: ["Weight", "重み"],
  shareOfScore: ["Share of the score", "スコアへの寄与"],
};
