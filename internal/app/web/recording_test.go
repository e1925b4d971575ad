package web

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"vid2score/internal/sound/transcribe"
)

// playIntoMicrophone lets the page open Chromium's fake microphone, which only beeps, and puts a piano in its place.
const playIntoMicrophone = `(() => {
	const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
	navigator.mediaDevices.getUserMedia = async (wishes) => {
		const [microphone] = (await open(wishes)).getAudioTracks();
		window.filtered = ['echoCancellation', 'noiseSuppression', 'autoGainControl'].some((name) => microphone.getSettings()[name]);
		microphone.stop();
		window.room = new AudioContext();
		window.air = room.createMediaStreamDestination();
		return air.stream;
	};
	window.play = async (keys) => {
		const periodicWave = new PeriodicWave(room, {imag: [0, 1, 0.5, 0.25, 0.12, 0.06]});
		keys.forEach((key, i) => {
			const start = room.currentTime + 0.5 + 0.6 * i;
			const string = new OscillatorNode(room, {frequency: 440 * 2 ** ((key - 69) / 12), periodicWave});
			const loudness = new GainNode(room);
			loudness.gain.setValueAtTime(0.4, start).setTargetAtTime(0, start, 0.4).setTargetAtTime(0, start + 0.5, 0.02);
			string.connect(loudness).connect(air);
			string.start(start);
		});
		window.silence = room.currentTime + 1 + 0.6 * keys.length;
	};
})()`

func TestRecordingBecomesAScore(t *testing.T) {
	if !transcribe.Available() {
		t.Skip(transcribe.ErrNoModel)
	}
	b, folder := openLibrary(t)
	b.eval(playIntoMicrophone)
	b.click("#record")
	b.retype("#record-name", "My/tune")
	b.click("#record-start")
	b.until(`$('#record-finish').checkVisibility() && !filtered`)
	b.eval(`play([60, 64, 67, 72, 69, 65])`)
	b.until(`room.currentTime > silence`)
	b.click("#record-finish")
	b.engraved()
	b.until(`$('#sound').selectedOptions[0].text === 'Hear the recording' && $('#video').duration > 3 && !$('#video').checkVisibility()`)
	b.until(`$('#to-calibrate').hidden`)
	b.retype("#composer", "Me")
	b.shows("#saved", "also in My-tune.musicxml")

	if wave, err := os.ReadFile(filepath.Join(folder, "My-tune.wav")); err != nil || !bytes.HasPrefix(wave, []byte("RIFF")) {
		t.Errorf("the recording starts with %.12q: %v", wave, err)
	}
	var steps []string
	for _, bar := range b.scoreOnDisk(filepath.Join(folder, "My-tune.musicxml")).Bars {
		for _, note := range bar.Notes {
			steps = append(steps, note.Step)
		}
	}
	// A busy machine may leave holes in the sound, which part a note or blur it.
	heard := slices.DeleteFunc([]string{"C", "E", "G", "A", "F"}, func(step string) bool { return !slices.Contains(steps, step) })
	if len(heard) < 4 {
		t.Errorf("the score has %v", steps)
	}
}
