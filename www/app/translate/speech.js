// Speech, with voices on the device only: any other would send the text away.

import { byId } from "../dom.js";

/**
 * Makes a button read a text aloud, and shows it only while there is a voice for the language.
 * @param {string} buttonId
 * @param {() => { text: string, language: string }} subject
 * @returns {() => void} Call it when the subject has changed.
 */
export function speakButton(buttonId, subject) {
  const button = byId(buttonId, HTMLButtonElement);
  const speech = globalThis.speechSynthesis;
  /** @type {SpeechSynthesisVoice[]} */
  let voices = [];
  const voiceFor = (/** @type {string} */ language) => voices.find(({ lang }) => lang.split(/[-_]/)[0] === language);

  function update() {
    const { text, language } = subject();
    button.hidden = !voiceFor(language);
    button.disabled = !text;
  }

  function listVoices() {
    voices = speech.getVoices().filter((voice) => voice.localService);
    voices.sort((a, b) => Number(b.default) - Number(a.default));
    update();
  }

  button.addEventListener("click", () => {
    const { text, language } = subject();
    const voice = voiceFor(language);
    if (speech.speaking || !voice) return speech.cancel();
    const utterance = new SpeechSynthesisUtterance(text);
    speech.speak(Object.assign(utterance, { voice, lang: voice.lang }));
  });
  if (speech) {
    speech.addEventListener?.("voiceschanged", listVoices);
    listVoices();
  }
  return update;
}
