package strikes

import (
	"cmp"
	"embed"
	"fmt"
	"slices"

	"vid2score/internal/sound/neural"
)

// The outputs of the Sound network. The last two serve the Company network.
const (
	OutputOdds        = iota
	OutputDelay       // from the peak to the strike, in DelayUnit
	OutputForce       // velocity, out of 1
	OutputAccompanied // log odds of other instruments in the recording
	Outputs
)

// DelayUnit is in seconds.
const DelayUnit = 0.03

const (
	// hopeless is the chance under which a candidate is forgotten at once.
	hopeless = 0.02
	// LeastChance makes a candidate a note. It gives the best F1 on held-out recordings.
	LeastChance = 0.45
	// quickestRepeat is in seconds; no action strikes again sooner.
	quickestRepeat = 0.06
	// batch bounds the features that are held at once.
	batch = 256
)

// Nets are the three fitted networks.
type Nets struct{ Sound, Company, Hold neural.Net }

//go:embed weights
var weights embed.FS

// Files gives each network the name of its file in weights/.
func (n *Nets) Files() map[string]*neural.Net {
	return map[string]*neural.Net{"sound.bin": &n.Sound, "company.bin": &n.Company, "hold.bin": &n.Hold}
}

// Fitted returns the networks that `make hearing` wrote.
func Fitted() (nets Nets, err error) {
	for name, net := range nets.Files() {
		encoded, _ := weights.ReadFile("weights/" + name)
		if *net, err = neural.Decode(encoded); err != nil {
			return nets, fmt.Errorf("%s: %w; `make hearing` fits them again", name, err)
		}
	}
	return nets, nil
}

// Weigh judges what a Scanner found by its sound, and returns those that have a chance.
func (n Nets) Weigh(found []Candidate, features []float32) (weighed []Candidate) {
	outputs := n.Sound.Apply(features)
	for i, c := range found {
		out := outputs.Row(i)
		if c.setOdds(out[OutputOdds]); c.Chance > hopeless {
			c.Seconds = max(c.Seconds+DelayUnit*float64(min(max(out[OutputDelay], -2), 2)), 0)
			c.force, c.accompanied = min(max(out[OutputForce], 0), 1), neural.Sigmoid(out[OutputAccompanied])
			weighed = append(weighed, c)
		}
	}
	return weighed
}

func (c *Candidate) setOdds(odds float32) { c.Odds, c.Chance = odds, neural.Sigmoid(odds) }

// Sort puts candidates in the order of time, which weighing disturbs.
func Sort(all []Candidate) {
	slices.SortStableFunc(all, func(a, b Candidate) int { return cmp.Compare(a.Seconds, b.Seconds) })
}

// Review judges a whole recording's sorted candidates again, each by its company.
func (n Nets) Review(all []Candidate) {
	var odds, features []float32
	for first := 0; first < len(all); first += batch {
		features = features[:0]
		for i := first; i < min(first+batch, len(all)); i++ {
			features = AppendCompany(features, all, i)
		}
		odds = append(odds, n.Company.Apply(features).Data...)
	}
	for i := range all {
		all[i].setOdds(all[i].Odds + odds[i])
	}
}

// Choose keeps the candidates that have the given chance, and the likelier of two that are one strike.
func Choose(all []Candidate, leastChance float32) (notes []Candidate) {
	for _, c := range all {
		beaten := func(rival Candidate) bool {
			return rival.Key == c.Key && cmp.Or(cmp.Compare(rival.Odds, c.Odds), cmp.Compare(c.Seconds, rival.Seconds)) > 0
		}
		if c.Chance >= leastChance && !slices.ContainsFunc(within(all, c.Seconds, quickestRepeat), beaten) {
			notes = append(notes, c)
		}
	}
	return notes
}
