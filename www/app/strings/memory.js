// The words of My translations, in English and then Japanese.

export const memory = {
  memoryLede: [
    "Teach Taiyaku your own words and sentences. They take effect at once, in both directions, and stay on this device.",
    "自分の用語や文を Taiyaku に教えられます。すぐに両方向の翻訳に反映され、この端末だけに保存されます。",
  ],
  unsaved: [
    "The browser would not store your entries, so they last only until this page closes. Export them to keep them.",
    "ブラウザに保存できなかったため、ページを閉じると消えます。残すにはエクスポートしてください。",
  ],
  list: ["List", "一覧"],
  direction: ["Direction", "翻訳方向"],
  glossaryCount: ["Glossary ({count})", "用語集（{count}）"],
  memoryCount: ["Memory ({count})", "翻訳メモリ（{count}）"],
  glossaryHelp: [
    "Words and names. Every engine always obeys them.",
    "単語や名前を登録します。どのエンジンも必ず従います。",
  ],
  memoryHelp: [
    "Whole sentences. Each comes out as you wrote it, and serves similar sentences as an example.",
    "文を登録します。その文は登録どおりに訳され、似た文の用例にもなります。",
  ],
  add: ["Add", "追加"],
  doNotTranslate: ["Do not translate", "翻訳しない"],
  search: ["Search", "検索"],
  import: ["Import", "インポート"],
  export: ["Export", "エクスポート"],
  exportFormat: ["Export format", "エクスポートの形式"],
  edit: ["Edit", "編集"],
  delete: ["Delete", "削除"],
  deleteAll: ["Delete these {count}", "この {count} 件を削除"],
  undo: ["Undo", "元に戻す"],
  showMore: ["Show more", "さらに表示"],
  entriesShown: ["Showing {shown} of {count}", "{count} 件中 {shown} 件を表示"],
  noEntries: [
    "Nothing yet. Add an entry above, or import a TMX, TSV, CSV, XLIFF or TBX file.",
    "まだ登録がありません。上で追加するか、TMX・TSV・CSV・XLIFF・TBX をインポートしてください。",
  ],
  noMatches: ["Nothing matches.", "一致する項目はありません。"],
  entrySaved: ["Saved.", "保存しました。"],
  deleted: ["Deleted {count}.", "{count} 件を削除しました。"],
  imported: ["Imported {count} from {file}.", "{file} から {count} 件をインポートしました。"],
  skipped: ["Rows skipped: {count}", "読み飛ばした行：{count}"],
  skippedRow: ["Line {line}: {reason}", "{line} 行目：{reason}"],
};
