package settings

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"vid2score/internal/file/limits"
	"vid2score/score"
	"vid2score/score/notate"
)

// WithPageDefaults adds what the commands do unasked, and the library does not.
func WithPageDefaults(options notate.Options) notate.Options {
	options.Page.Editorial = true
	options.Page.Paper = cmp.Or(options.Page.Paper, LocalPaper())
	return options
}

var (
	localeCountry = regexp.MustCompile(`^[a-z]{2,3}[_-]([A-Z]{2})\b`)
	// letterCountries are those that Unicode's CLDR lists with US Letter paper.
	letterCountries = strings.Fields("BZ CA CL CO CR GT MX NI PA PH PR SV US VE")
)

// LocalPaper returns the paper of the user's locale.
func LocalPaper() score.Paper {
	locale := cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_PAPER"), os.Getenv("LANG"))
	if parts := localeCountry.FindStringSubmatch(locale); parts != nil && slices.Contains(letterCountries, parts[1]) {
		return score.Letter
	}
	return score.A4
}

func setTransposition(s *Settings, text string) error {
	page := &s.Notation.Page
	page.Transpose, page.TransposeTo = 0, nil
	if plain(text) == "none" {
		return nil
	}
	semitones, err := strconv.Atoi(strings.Replace(plain(text), "−", "-", 1))
	if err == nil && semitones >= -limits.Transposition && semitones <= limits.Transposition {
		page.Transpose = semitones
		return nil
	}
	key, err := score.ParseKey(text)
	if err != nil {
		return fmt.Errorf("%q is neither a number of semitones from -%d to %[2]d nor a key with a signature, such as C or F#m", text, limits.Transposition)
	}
	page.TransposeTo = &key
	return nil
}

func parseHand(text string) (score.Hand, error) {
	switch plain(text) {
	case "left", "l", "lh":
		return score.LeftHand, nil
	case "right", "r", "rh":
		return score.RightHand, nil
	case "both":
		return score.UnknownHand, nil
	default:
		return 0, fmt.Errorf("%q is not a hand; choose left, right or both", text)
	}
}

func parseNames(text string) (score.NoteNames, error) {
	switch plain(text) {
	case "letters", "letter":
		return score.Letters, nil
	case "solfege", "solfège", "solfa":
		return score.Solfege, nil
	case "none":
		return "", nil
	default:
		return "", fmt.Errorf("%q is not a way to name notes; choose letters, solfege or none", text)
	}
}

func parsePaper(text string) (score.Paper, error) {
	if paper := score.Paper(plain(text)); paper == score.A4 || paper == score.Letter {
		return paper, nil
	}
	return "", fmt.Errorf("%q is not a size of paper; choose a4 or letter", text)
}

func parseStaffSize(text string) (float64, error) {
	points, ok := decimal(strings.TrimSuffix(plain(text), "pt"))
	if !ok || points < limits.SmallestStaff || points > limits.LargestStaff {
		return 0, fmt.Errorf("%q is not a staff size; give its height in points, from %d to %d (19 is usual, and 26 large)",
			text, limits.SmallestStaff, limits.LargestStaff)
	}
	return points, nil
}
