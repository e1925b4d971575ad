package training

import (
	"compress/gzip"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const tune = `{"name":"tune","style":"pop","bars":[["0","4","4/4",1,5]],"tempos":[[0,60],[2,120]],
"notes":[["0","1/2",60,1,"C"],["1/2","1/2",62,1,"D"],["2","2",48,2,"C"],["2","2",55,2,"G"]],
"marks":[["0",60,"staccato"],["2",48,"arpeggio"],["2",55,"arpeggio"]]}`

func folderWith(t *testing.T, scores string) string {
	t.Helper()
	folder := t.TempDir()
	file, err := os.Create(filepath.Join(folder, "scores.jsonl.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	packed := gzip.NewWriter(file)
	defer packed.Close()
	if _, err := packed.Write([]byte(scores)); err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestPlaysTempoSwingStaccatoAndRolls(t *testing.T) {
	scores, err := Scores(folderWith(t, tune))
	if err != nil {
		t.Fatal(err)
	}
	take := scores[0].Play(rand.New(rand.NewPCG(1, 1)), Manner{Swing: 0.6, Staccato: 0.5, RollStep: 0.05})
	for i, want := range [][2]float64{{1, 1.3}, {1.6, 2}, {3, 4}, {3.05, 4}} {
		if n := take.Notes[i]; math.Abs(n.Start-want[0])+math.Abs(n.End-want[1]) > 1e-3 {
			t.Errorf("note %d runs from %g to %g, want %v", i, n.Start, n.End, want)
		}
	}
}

func TestNamesTheMalformedPiece(t *testing.T) {
	_, err := Scores(folderWith(t, tune+strings.Replace(tune, `"1/2"`, `"half"`, 1)))
	if err == nil || !strings.Contains(err.Error(), "scores.jsonl.gz: piece 2") {
		t.Errorf("got %v", err)
	}
}
