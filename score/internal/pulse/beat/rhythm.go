package beat

import "vid2score/score/internal/network"

// Waits is the number of lengths, in slots, that the rhythm network tells
// apart. A longer wait shares the class of one that is whole beats shorter.
const Waits = 2 * Slots

// WaitClass returns the class of a wait of one slot or more.
func WaitClass(slots int) int {
	if slots > Waits {
		return Slots + (slots-1)%Slots
	}
	return slots - 1
}

// RhythmFeatures returns the rhythm network's input: the division of the beat,
// the slot of an onset, and the class of the wait that led to it. Its output is
// the class of the next wait.
func RhythmFeatures(parts, slot, lastWait int) []float64 {
	const each = Slots + Waits
	row := make([]float64, 2*each)
	row[(parts-2)*each+slot], row[(parts-2)*each+Slots+lastWait] = 1, 1
	return row
}

// Rhythms holds every answer of the rhythm network, as log probabilities.
type Rhythms struct{ table network.Matrix }

// NewRhythms asks the network all that a search could.
func NewRhythms(net network.Network) *Rhythms {
	var features network.Matrix
	for row := range 2 * Slots * Waits {
		features.Append(RhythmFeatures(2+row/(Slots*Waits), row/Waits%Slots, row%Waits), 2*Slots*Waits)
	}
	table := net.Run(features)
	for row := range table.Rows() {
		network.LogSoftmax(table.Row(row))
	}
	return &Rhythms{table}
}

// nextWaits holds the log probability of each class of wait.
type nextWaits []float32

func (r *Rhythms) after(parts, slot, lastWait int) nextWaits {
	return r.table.Row(((parts-2)*Slots+slot)*Waits + lastWait)
}

func (n nextWaits) odds(slots int) float64 {
	const rarity = 2.5 // rests grow rarer as this power of their length
	odds := float64(n[WaitClass(slots)])
	if slots > Waits {
		odds -= rarity * quickLog(float64((slots-1)/Slots))
	}
	return odds
}
