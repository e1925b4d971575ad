// Fit trains the networks of package strikes from nothing, on recordings that
// the studio makes, and scores them on others. See docs/hearing.md.
package main

import (
	"context"
	"flag"
	"log"
	"os"
	"path/filepath"

	"vid2score/internal/sound/transcribe/strikes"
	"vid2score/internal/testkit/studio"
)

// firstHeldOut is the seed from which clips are never trained on.
const firstHeldOut = 1 << 20

type options struct {
	clips, heldOut, epochs     int
	scores, unseen, cache, out string
}

func main() {
	log.SetFlags(log.Ltime)
	var o options
	flag.IntVar(&o.clips, "clips", 960, "clips of 20 s to train on; 0 only scores the present weights")
	flag.IntVar(&o.heldOut, "held-out", 85, "clips to score on")
	flag.IntVar(&o.epochs, "epochs", 8, "passes of the first network over its examples")
	flag.StringVar(&o.scores, "scores", "", "a scores.jsonl.gz, whose public-domain songs join the generated music")
	flag.StringVar(&o.unseen, "unseen", "", "a folder of tones, such as C4.ogg, to be the held-out clips' piano")
	flag.StringVar(&o.cache, "cache", "", "a folder to keep the clips' planes in; empty it when the studio or another flag's data changes")
	flag.StringVar(&o.out, "o", "internal/sound/transcribe/strikes/weights", "the folder for the weights")
	flag.Parse()
	if err := run(context.Background(), o); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, o options) (err error) {
	rec := &recorder{cache: o.cache, banks: map[string]studio.Bank{}}
	if o.scores != "" {
		if rec.scores, err = readScores(o.scores); err != nil {
			return err
		}
	}
	if o.unseen != "" {
		if rec.unseen, err = studio.FolderBank(ctx, o.unseen); err != nil {
			return err
		}
	}
	if o.clips == 0 {
		nets, err := strikes.Fitted()
		if err != nil {
			return err
		}
		return report(ctx, rec, nets, o.heldOut)
	}
	nets, err := train(ctx, rec, o)
	if err != nil {
		return err
	}
	for name, net := range nets.Files() {
		if err := os.WriteFile(filepath.Join(o.out, name), net.Encode(), 0o644); err != nil {
			return err
		}
	}
	return report(ctx, rec, nets, o.heldOut)
}
