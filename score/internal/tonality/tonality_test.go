package tonality

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"vid2score/internal/testkit/proptest"
	"vid2score/score"
	"vid2score/score/internal/testkit/tonaltest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

// Four bars each, on C, for passages to transpose.
const (
	major      = "C3+E4:2 D4:4 G4:4 | F3+A4:2 G4:4 F4:4 | G3+D4:2 B4:4 F4:4 | C3+E4+C5:2 G4:2"
	harmonic   = "C3+Eb4:2 D4:4 G4:4 | F3+Ab4:2 G4:4 F4:4 | G3+D4:2 B4:4 F4:4 | C3+Eb4+C5:2 G4:2"
	aeolian    = "C3+Eb4+G4:2 D4:2 | Ab2+Eb4+C5:1 | Eb3+G4+Bb4:1 | Bb2+D4+F4:1"
	pentatonic = "C4:4 D4:4 E4:4 G4:4 | A4:4 G4:4 E4:2 | G4:4 E4:4 D4:4 A3:4 | C4:1"
)

type passage struct {
	music           string
	semitones, bars int
}

func join(t *testing.T, passages ...passage) tonaltest.Song {
	t.Helper()
	var texts []string
	var shifts []int
	for _, p := range passages {
		texts = append(texts, slices.Repeat([]string{p.music}, p.bars/4)...)
		shifts = append(shifts, slices.Repeat([]int{p.semitones}, p.bars)...)
	}
	song := tonaltest.Read(t, "4/4", strings.Join(texts, " | "))
	for i, n := range song.Notes {
		song.Notes[i].Pitch.MIDI += shifts[n.On/score.Whole]
	}
	return song
}

// signatures finds the keys, and lists each with the index of its first bar.
func signatures(song tonaltest.Song, stated ...score.StatedKey) string {
	Keys(song.Bars, song.Notes, score.Performance{Notes: song.Played(), Stated: score.Stated{Keys: stated}}, nil)
	text := song.Bars[0].Key.String()
	for i, bar := range song.Bars[1:] {
		if bar.Key != song.Bars[i].Key {
			text += fmt.Sprintf(", %d %s", i+1, bar.Key)
		}
	}
	return text
}

func TestEveryKeyWithItsMode(t *testing.T) {
	majors, minors := strings.Fields("C Db D Eb E F Gb G Ab A Bb B"), strings.Fields("C C# D Eb E F F# G G# A Bb B")
	for up := range 12 {
		for music, want := range map[string]string{
			major: majors[up] + " major", pentatonic: majors[up] + " major",
			harmonic: minors[up] + " minor", aeolian: minors[up] + " minor",
		} {
			if got := signatures(join(t, passage{music, up, 8})); got != want {
				t.Errorf("%s up %d: got %s, want %s", music, up, got, want)
			}
		}
	}
}

func TestKeyChanges(t *testing.T) {
	for name, c := range map[string]struct {
		passages []passage
		want     string
	}{
		"last chorus a tone up":     {[]passage{{major, 0, 24}, {major, 2, 8}}, "C major, 24 D major"},
		"and a semitone, in minor":  {[]passage{{aeolian, 4, 24}, {aeolian, 5, 8}}, "E minor, 24 F minor"},
		"sharps stay sharps":        {[]passage{{major, 4, 16}, {major, 6, 8}}, "E major, 16 F# major"},
		"flats stay flats":          {[]passage{{major, 8, 16}, {harmonic, 8, 16}}, "Ab major, 16 Ab minor"},
		"bridge in a far key":       {[]passage{{major, 0, 16}, {major, 3, 16}, {major, 0, 16}}, "C major, 16 Eb major, 32 C major"},
		"major after minor":         {[]passage{{harmonic, 9, 16}, {major, 9, 16}}, "A minor, 16 A major"},
		"visit to the dominant":     {[]passage{{major, 0, 16}, {major, 7, 16}, {major, 0, 16}}, "C major"},
		"visit to the subdominant":  {[]passage{{major, 0, 16}, {major, 5, 8}, {major, 0, 16}}, "C major"},
		"short visit to a far key":  {[]passage{{major, 0, 16}, {major, 8, 4}, {major, 0, 16}}, "C major"},
		"middle in the relative":    {[]passage{{harmonic, 9, 16}, {major, 0, 32}, {harmonic, 9, 16}}, "A minor"},
		"introduction in a far key": {[]passage{{major, 4, 4}, {major, 0, 32}}, "C major"},
	} {
		if got := signatures(join(t, c.passages...)); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestSignatureNeedsEvidence(t *testing.T) {
	// E minor that dwells on D: there are C naturals, and no C sharp.
	const onTheSeventh = "D3+F#4+A4:1 | D3+F#4+A4:2 G4:4 C5:4 | E3+G4+B4:1 | D3+F#4+A4+D5:1"
	const chromatic = "C3+E3+G3+C5:8 C#5:8 D5:8 D#5:8 C#3+F3+G#3+E5:8 F5:8 F#5:8 G5:8 | D3+F#3+A3+G#5:8 G5:8 F#5:8 F5:8 D#3+G3+A#3+E5:8 D#5:8 D5:8 C#5:8"
	for up := range 12 {
		song := join(t, passage{onTheSeventh, up, 16})
		signatures(song)
		if got := song.Bars[0].Key; mod12(got.Fifths) != mod12(1+7*up) {
			t.Errorf("up %d: got %s", up, got)
		}
		song = join(t, passage{chromatic + " | " + chromatic, up, 8})
		signatures(song)
		if got := song.Bars[0].Key; got.Fifths != 0 {
			t.Errorf("chromatic, up %d: got %s", up, got)
		}
	}
}

func TestStatedKeys(t *testing.T) {
	at := func(bar, fifths int) score.StatedKey {
		return score.StatedKey{At: 4 * float64(bar), Key: score.Key{Fifths: fifths}}
	}
	for name, c := range map[string]struct {
		passages []passage
		stated   []score.StatedKey
		want     string
	}{
		"a recorder's default":    {[]passage{{pentatonic, 7, 8}}, []score.StatedKey{at(0, 0)}, "G major"},
		"settles the spelling":    {[]passage{{major, 6, 8}}, []score.StatedKey{at(0, 6)}, "F# major"},
		"the notes disagree":      {[]passage{{major, 0, 64}}, []score.StatedKey{at(0, -1)}, "C major"},
		"no mode in the file":     {[]passage{{harmonic, 4, 8}}, []score.StatedKey{at(0, 1)}, "E minor"},
		"no such signature":       {[]passage{{major, 0, 8}}, []score.StatedKey{at(0, 12)}, "C major"},
		"default, then the key":   {[]passage{{major, 1, 8}}, []score.StatedKey{at(0, 0), at(0, 7)}, "C# major"},
		"a change that is stated": {[]passage{{major, 0, 8}, {major, 7, 8}}, []score.StatedKey{at(8, 1), at(0, 0)}, "C major, 8 G major"},
		"one that is left out":    {[]passage{{major, 7, 24}, {major, 8, 8}}, []score.StatedKey{at(0, 1)}, "G major, 24 Ab major"},
	} {
		if got := signatures(join(t, c.passages...), c.stated...); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

// TestSpelling expects each text's own spelling back.
func TestSpelling(t *testing.T) {
	for _, c := range []struct{ key, music string }{
		{"C", "C4:8 C#4:8 D4:8 D#4:8 E4:8 F4:8 F#4:8 G4:8 | G#4:8 A4:8 A#4:8 B4:8 C5:2"},
		{"C", "C5:8 B4:8 Bb4:8 A4:8 Ab4:8 G4:8 F4:8 E4:8 | Eb4:8 D4:8 E4:4 C4:2"},
		{"C", "C3+E3+G3:1 | E3+G#3+B3:1 | F3+A3+C4:1 | F3+Ab3+C4:1 | C3+E3+G3:1"},
		{"Am", "E5:8 D#5:8 E5:8 D#5:8 E5:8 B4:8 D5:8 C5:8 | A4:4 E4:4 G#4:4 B4:4"},
		{"Dm", "D4:8 E4:8 F4:8 G4:8 A4:8 Bb4:8 C#5:8 D5:8"},
		{"F#m", "F#3+A3+C#4:2 E#3+G#3+C#4:2 | F#3+A3+C#4:1"},
		{"G#m", "G#3+B3+D#4:2 F##3+A#3+D#4:2 | G#3+B3+D#4:1"},
		{"Gb", "Gb4:8 Ab4:8 Bb4:8 Cb5:8 Db5:8 Eb5:8 F5:8 Gb5:8"},
		{"C#", "C#4:8 D#4:8 E#4:8 F#4:8 G#4:8 A#4:8 B#4:8 C#5:8"},
		{"Cm", "C3+Eb4+G4:2 Ab2+C4+F#4:2 | G2+B3+G4:1"},
	} {
		song := tonaltest.Read(t, "4/4", c.music)
		key, err := score.ParseKey(c.key)
		if err != nil {
			t.Fatal(err)
		}
		Keys(song.Bars, song.Notes, score.Performance{}, &key)
		Spell(song.Bars, song.Notes)
		var got []string
		for _, n := range song.Notes {
			got = append(got, n.Pitch.String())
		}
		want := slices.DeleteFunc(strings.FieldsFunc(c.music, func(r rune) bool { return strings.ContainsRune(" +:|", r) }),
			func(word string) bool { return word[0] <= '9' })
		if !slices.Equal(got, want) {
			t.Errorf("in %s: got %v, want %v", c.key, got, want)
		}
	}
}

func TestPopSongs(t *testing.T) {
	var signed, spelt, total float64
	for seed := range uint64(90) {
		want := tonaltest.PopSong(seed, int(seed%3))
		got := want.Transposed(0)
		Keys(got.Bars, got.Notes, score.Performance{}, nil)
		Spell(want.Bars, got.Notes)
		for i, n := range want.Notes {
			total++
			if bar := n.On / score.Whole; mod12(got.Bars[bar].Key.Fifths-want.Bars[bar].Key.Fifths) == 0 {
				signed++
			}
			if got.Notes[i] == n {
				spelt++
			}
		}
	}
	t.Logf("signature %.4f, spelling %.4f", signed/total, spelt/total)
	if signed < 0.99*total || spelt < 0.999*total {
		t.Error("want 0.99 and 0.999")
	}
}

func TestAnyNotesAreSpeltAsTheySound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		song := tonaltest.Any(t)
		anyKey := rapid.Custom(func(t *rapid.T) score.Key {
			return score.Key{Fifths: rapid.IntRange(-7, 7).Draw(t, "fifths"), Minor: rapid.Bool().Draw(t, "minor")}
		})
		p := score.Performance{Notes: song.Played()}
		for _, key := range rapid.SliceOfN(anyKey, 0, 4).Draw(t, "stated") {
			p.Stated.Keys = append(p.Stated.Keys, score.StatedKey{At: rapid.Float64Range(-1, 60).Draw(t, "at"), Key: key})
		}
		fixed := rapid.Ptr(anyKey, true).Draw(t, "fixed")
		Keys(song.Bars, song.Notes, p, fixed)
		Spell(song.Bars, song.Notes)
		for _, bar := range song.Bars {
			if max(bar.Key.Fifths, -bar.Key.Fifths) > 7 || fixed != nil && bar.Key != *fixed {
				t.Fatalf("a bar is in %+v", bar.Key)
			}
		}
		for _, n := range song.Notes {
			if name := n.Pitch.Name; name.Class() != n.Pitch.MIDI%12 || max(name.Alter(), -name.Alter()) > 2 {
				t.Fatalf("pitch %d is spelt %s", n.Pitch.MIDI, name)
			}
		}
	})
}

func BenchmarkKeysAndSpell5000(b *testing.B) {
	song := tonaltest.Medley(5000)
	for b.Loop() {
		Keys(song.Bars, song.Notes, score.Performance{}, nil)
		Spell(song.Bars, song.Notes)
	}
}
