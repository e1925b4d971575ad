// Fittouch fits the nets of package touch from nothing, on generated music that
// the studio records, and reports how they do on takes that it held back.
// Run it from the top of the checkout; docs/sound.md lists what it needs.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"vid2score/internal/sound/touch"
	"vid2score/internal/testkit/studio"
)

const (
	heldBack    = 8 // one take in so many
	backedShare = 0.12
)

func main() {
	takes := flag.Int("takes", 640, fmt.Sprintf("recordings of %d s to make", takeSeconds))
	cache := flag.String("cache", "", "keep the recordings in this `folder`, and use those that it has")
	output := flag.String("o", "internal/sound/touch/weights", "`folder` for the weights")
	flag.Parse()
	if err := run(context.Background(), *takes, *cache, *output); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, takes int, cache, output string) error {
	var training, held []*piece
	var previous take
	recorder := newRecorder(ctx, cache)
	for seed := range takes {
		t, err := recorder.take(ctx, seed)
		if err != nil {
			return err
		}
		random, plain := studio.Random(uint64(takes+seed)), t
		if random.Float64() < backedShare {
			t = t.over(random, previous)
		}
		previous = plain
		switch p, err := pieceOf(random, t); {
		case err != nil:
			return err
		case p == nil:
		case seed%heldBack == 0:
			held = append(held, p)
		default:
			training = append(training, p)
		}
	}
	if len(training) == 0 {
		return errors.New("there is nothing to fit on; raise -takes")
	}
	fmt.Printf("The notes were found in %d of %d takes\n", len(training)+len(held), takes)
	nets := touch.Nets{Note: fitNote(training), Variety: fitVariety(training), Pedal: fitPedal(training)}
	report(os.Stdout, nets, held)
	write := func(name string, content []byte) error {
		return os.WriteFile(filepath.Join(output, name), content, 0o666)
	}
	return errors.Join(write("note.bin", nets.Note.Encode()), write("variety.bin", nets.Variety.Encode()), write("pedal.bin", nets.Pedal.Encode()))
}
