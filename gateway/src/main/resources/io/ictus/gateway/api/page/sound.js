/** Alarm tones: ten pulses for high priority and three for medium, as in IEC 60601-1-8. */
import { find, write } from "./dom.js";

/** @type {Record<string, {hz: number, pulses: number[], everySeconds: number}>} */
const BURSTS = {
  HIGH: { hz: 660, pulses: [0, 0.22, 0.44, 0.88, 1.1, 2, 2.22, 2.44, 2.88, 3.1], everySeconds: 8 },
  MEDIUM: { hz: 440, pulses: [0, 0.36, 0.72], everySeconds: 20 },
};

const audio = new AudioContext();
const volume = new GainNode(audio);
volume.connect(audio.destination);
let muted = false;
let last = { priority: "", until: 0 };

/** Browsers stay silent until the first click or key, and the button says so. */
export function startSound() {
  const button = find("#sound");
  audio.onstatechange = showState;
  button.onclick = () => {
    muted = audio.state === "running" && !muted;
    volume.gain.value = muted ? 0 : 1;
    showState();
  };
  for (const gesture of ["click", "keydown"]) addEventListener(gesture, () => void audio.resume());
  showState();
}

/** Call every second with the highest priority that no one has acknowledged. @param {string} priority */
export function sound(priority) {
  const burst = BURSTS[priority];
  if (!burst || muted || audio.state !== "running") {
    last = { priority: "", until: 0 };
  } else if (priority !== last.priority || audio.currentTime >= last.until) {
    last = { priority, until: audio.currentTime + burst.everySeconds };
    burst.pulses.forEach((offset) => pulse(burst.hz, audio.currentTime + offset));
  }
}

/** A triangle wave has the harmonics by which a listener finds its source. @param {number} hz @param {number} at */
function pulse(hz, at) {
  const tone = new OscillatorNode(audio, { type: "triangle", frequency: hz });
  const envelope = new GainNode(audio, { gain: 0 });
  envelope.gain
    .setValueAtTime(0, at)
    .linearRampToValueAtTime(0.4, at + 0.025)
    .setValueAtTime(0.4, at + 0.12)
    .linearRampToValueAtTime(0, at + 0.15);
  tone.connect(envelope).connect(volume);
  tone.start(at);
  tone.stop(at + 0.16);
}

function showState() {
  const blocked = audio.state !== "running";
  write(find("#sound"), muted ? "Muted" : blocked ? "Click for sound" : "Sound on");
  find("#sound").classList.toggle("silent", muted || blocked);
}
