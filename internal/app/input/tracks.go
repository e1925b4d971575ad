package input

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"

	"vid2score/internal/file/safefile"
)

const (
	// trackListBytes holds the list of tracks of a stream, which comes first so that it can play as it arrives.
	trackListBytes = 1 << 16
	// mostBoxes keeps the search of an MP4 file short. Its list comes among the first few.
	mostBoxes = 64
)

// tracks are the kinds that a file holds. Asking a decoder would take a tenth of a second.
type tracks struct{ sound, picture bool }

func (t tracks) known() bool { return t.sound || t.picture }

// tracksOf knows none where the list is damaged or of an unusual format. Converting the file reports the fault.
func tracksOf(path string) tracks {
	file, err := safefile.Open(path)
	if err != nil {
		return tracks{}
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, trackListBytes))
	starts := func(at int, prefixes ...string) bool {
		return len(head) > at && slices.ContainsFunc(prefixes, func(p string) bool { return bytes.HasPrefix(head[at:], []byte(p)) })
	}
	switch {
	case starts(0, "GIF8"):
		return tracks{picture: true}
	case starts(0, "ID3", "fLaC", "caff") || starts(8, "WAVE", "AIFF", "AIFC") || isSoundFrame(head):
		return tracks{sound: true}
	case starts(0, "\x1A\x45\xDF\xA3"):
		const cluster, trackType = "\x1F\x43\xB6\x75", "\x83\x81"
		return listed(head, cluster, trackType+"\x02", trackType+"\x01")
	case starts(8, "AVI "):
		return listed(head, "movi", "auds", "vids")
	case starts(0, "OggS"):
		return oggTracks(head)
	case starts(4, "ftyp", "moov", "mdat", "wide", "free"):
		if info, err := file.Stat(); err == nil {
			return boxedTracks(io.NewSectionReader(file, 0, info.Size()), "moov", "trak", "mdia")
		}
	}
	return tracks{}
}

// isSoundFrame knows the sync word of MP3 and AAC. FF FE starts UTF-16 text.
func isSoundFrame(head []byte) bool {
	return len(head) > 1 && head[0] == 0xFF && head[1] >= 0xE2 && head[1] < 0xFE
}

// listed searches the head for the marks of each kind of track, if it reaches the end of the list.
func listed(head []byte, end, sound, picture string) tracks {
	list, _, whole := bytes.Cut(head, []byte(end))
	return tracks{whole && bytes.Contains(list, []byte(sound)), whole && bytes.Contains(list, []byte(picture))}
}

// oggTracks reads the first page of each track, all of which come first and are short.
func oggTracks(head []byte) tracks {
	has := func(marks ...string) bool {
		return slices.ContainsFunc(marks, func(mark string) bool { return bytes.Contains(head[:min(len(head), headBytes)], []byte(mark)) })
	}
	return tracks{has("\x01vorbis", "OpusHead", "\x7fFLAC", "Speex   "), has("\x80theora", "OVP80", "\x01video")}
}

// boxedTracks follows a way through an MP4 file's nested boxes to each track's handler.
func boxedTracks(boxes *io.SectionReader, way ...string) (found tracks) {
	const header, longHeader, handlerAt = 8, 16, 16 // bytes
	for at, count := int64(0), 0; count < mostBoxes; count++ {
		var box [handlerAt + 4]byte
		_, _ = boxes.ReadAt(box[:], at) // past the end it stays zero, and so has no length
		length, content := int64(binary.BigEndian.Uint32(box[:])), int64(header)
		if length == 1 {
			length, content = int64(binary.BigEndian.Uint64(box[header:])), longHeader
		}
		if length < content || length > boxes.Size()-at {
			break
		}
		switch name := string(box[4:header]); {
		case name == "hdlr":
			handler := string(box[handlerAt:])
			found = tracks{found.sound || handler == "soun", found.picture || handler == "vide"}
		case len(way) > 0 && name == way[0]:
			inner := boxedTracks(io.NewSectionReader(boxes, at+content, length-content), way[1:]...)
			found = tracks{found.sound || inner.sound, found.picture || inner.picture}
		}
		at += length
	}
	return found
}
