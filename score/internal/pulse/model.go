package pulse

import (
	_ "embed" // the networks' weights
	"math"
	"sync"

	"vid2score/score/internal/network"
	"vid2score/score/internal/pulse/beat"
	"vid2score/score/internal/pulse/metre"
)

// Model is all that `make weights` fits for this stage.
type Model struct {
	Beat     beat.Model
	Metre    network.Network
	BarCosts metre.Costs
	Balance  Balance
}

// Balance weighs the evidence for a reading of the whole piece. The log
// probability of its note values counts as 1.
type Balance struct {
	Timing float64 // the odds of its pulse, for each onset
	Bars   float64 // the odds of its bars, for each pulse
}

func (b Balance) odds(r reading) float64 {
	// Whatever an arranger would write, a learner reads a very fast tempo more easily in shorter values.
	const briskBPM, eachOctaveAbove = 170, 7
	return r.ValueOdds(r.value) + b.Timing*r.Track.Odds + b.Bars*r.path.Odds - eachOctaveAbove*max(math.Log2(r.usualBPM()/briskBPM), 0)
}

var (
	//go:embed weights/accents.gob
	accentWeights []byte
	//go:embed weights/rhythms.gob
	rhythmWeights []byte
	//go:embed weights/metre.gob
	metreWeights []byte
)

var fitted = sync.OnceValue(func() *Model {
	return &Model{
		Beat:  beat.Model{Accents: network.MustDecode(accentWeights), Rhythms: beat.NewRhythms(network.MustDecode(rhythmWeights)), Costs: beatCosts},
		Metre: network.MustDecode(metreWeights), BarCosts: barCosts, Balance: balance,
	}
})
