// The words of the frame and of the about page, in English and then Japanese.

export const frame = {
  pages: ["Pages", "ページ"],
  translate: ["Translate", "翻訳"],
  align: ["Alignment", "アライメント"],
  memory: ["My translations", "マイ対訳"],
  about: ["About", "情報"],

  cancel: ["Cancel", "キャンセル"],
  save: ["Save", "保存"],
  dismiss: ["Dismiss", "閉じる"],
  tryAgain: ["Try again", "再試行"],
  yes: ["Yes", "済"],
  no: ["No", "未"],

  loadingModel: ["Loading the model", "モデルを読み込んでいます"],
  modelFailed: ["The model could not be loaded:", "モデルを読み込めませんでした："],
  partFailed: [
    "Translation works, but not at its best, as part of the model could not be loaded:",
    "翻訳はできますが、モデルの一部を読み込めなかったため品質が下がります：",
  ],
  translationFailed: ["This could not be translated:", "翻訳できませんでした："],
  entriesFailed: ["Your translations could not be applied:", "マイ対訳を適用できませんでした："],
  fileFailed: ["The file could not be handled:", "ファイルを処理できませんでした："],
  pageFailed: ["This page could not be loaded:", "このページを読み込めませんでした："],
  updateReady: ["A new version is stored and ready.", "新しいバージョンの準備ができました。"],
  updateNow: ["Update now", "今すぐ更新"],

  "offline.waiting": ["Not offline yet", "オフライン未準備"],
  "offline.storing": ["Storing {percent}%", "保存中 {percent}%"],
  "offline.ready": ["Ready offline", "オフライン利用可"],
  "offline.interrupted": ["Not offline yet", "オフライン未準備"],
  "offline.refused": ["Will not work offline", "オフライン不可"],
  "offline.off": ["Online only", "オンラインのみ"],
  "storage.waiting": [
    "The rest is stored once the first direction has loaded.",
    "最初の翻訳方向を読み込んだあと、残りを保存します。",
  ],
  "storage.storing": ["Storing and checking {total} MB.", "{total} MB を保存し、検証しています。"],
  "storage.ready": [
    "Every page and direction works with no connection. {stored} MB is stored, and every file's hash is checked.",
    "すべてのページと翻訳方向を接続なしで使えます。{stored} MB を保存し、全ファイルのハッシュを検証済みです。",
  ],
  "storage.interrupted": [
    "The download stopped at {stored} of {total} MB. It goes on from there when you are online or try again.",
    "ダウンロードは {total} MB 中 {stored} MB で止まりました。接続が戻るか再試行すると、続きから再開します。",
  ],
  "storage.refused": [
    "The browser's storage is full or unavailable, as in a private window or without HTTPS. " +
      "Taiyaku translates, but will not work offline. It needs {total} MB.",
    "ブラウザのストレージが一杯か、使えません（プライベートウィンドウや HTTPS でない場合など）。" +
      "翻訳はできますが、オフラインでは使えません。{total} MB が必要です。",
  ],
  "storage.off": [
    "Nothing is stored but your own translations. Working offline takes {total} MB.",
    "マイ対訳のほかは何も保存していません。オフラインで使うには {total} MB が必要です。",
  ],
  persistent: [
    "The browser has agreed to keep it until you remove it.",
    "削除するまで、ブラウザはこのデータを保持します。",
  ],
  notPersistent: [
    "The browser may clear it if space runs short. Installing the app makes that less likely.",
    "空き容量が減ると、ブラウザが消去することがあります。アプリをインストールすると消えにくくなります。",
  ],

  aboutTitle: ["About Taiyaku", "Taiyaku について"],
  aboutLede: [
    "Taiyaku (対訳) means side-by-side translation. It all runs on this device: nothing you type is sent anywhere.",
    "Taiyaku はすべてこの端末で動きます。入力した内容がどこかへ送られることはありません。",
  ],
  storage: ["Offline storage", "オフライン用の保存"],
  keepOffline: ["Store for offline use", "オフライン用に保存"],
  removeOffline: ["Remove stored files", "保存ファイルを削除"],
  install: ["Install the app", "アプリをインストール"],
  part: ["Part", "パーツ"],
  size: ["Size", "サイズ"],
  stored: ["Stored", "保存"],
  theApp: ["Pages and code", "ページとプログラム"],
  ownModel: ["Your own model", "自作モデル"],
  ownModelHelp: [
    "Open a folder that “taiyaku train” wrote, for any language pair. It is used until you close this tab.",
    "「taiyaku train」で作ったフォルダを開けます。言語対は問いません。このタブを閉じるまで使われます。",
  ],
  openModel: ["Open a model folder", "モデルのフォルダを開く"],
  closeModel: ["Back to this site's model", "このサイトのモデルに戻す"],
  ownModelOpen: ["Using your model: {directions}.", "自作モデルを使用中：{directions}"],
  siteModelOpen: ["Using this site's model: {directions}.", "このサイトのモデルを使用中：{directions}"],
  credits: ["Credits", "クレジット"],
  creditsLede: [
    "The code is MIT or Apache-2.0. The Japanese and English models were learnt from:",
    "プログラムは MIT または Apache-2.0 です。日本語と英語のモデルは次のデータから学習しました。",
  ],
  fullNotice: ["Full licence notices", "ライセンス表示の全文"],
};
