package musicxml

import (
	"archive/zip"
	"hash/crc32"
	"io"

	"vid2score/score"
)

const (
	mediaType = "application/vnd.recordare.musicxml"
	rootFile  = "score.musicxml"
	// firstZipDay is 1 January 1980 in zip's own form. A fixed date keeps the bytes the same.
	firstZipDay = 1<<5 | 1
)

// WriteCompressed writes a score as an .mxl archive.
func WriteCompressed(w io.Writer, s *score.Score) error {
	archive := zip.NewWriter(w)
	if err := addMediaType(archive); err != nil {
		return err
	}
	container, err := archive.CreateHeader(header("META-INF/container.xml", zip.Deflate))
	if err != nil {
		return err
	}
	if err := templates.ExecuteTemplate(container, "container", rootFile); err != nil {
		return err
	}
	root, err := archive.CreateHeader(header(rootFile, zip.Deflate))
	if err != nil {
		return err
	}
	if err := Write(root, s); err != nil {
		return err
	}
	return archive.Close()
}

// addMediaType writes the entry that the standard wants first, uncompressed and
// with no extra field, so that programs find its text at a fixed offset.
func addMediaType(archive *zip.Writer) error {
	h := header("mimetype", zip.Store)
	h.CRC32 = crc32.ChecksumIEEE([]byte(mediaType))
	h.CompressedSize64, h.UncompressedSize64 = uint64(len(mediaType)), uint64(len(mediaType))
	entry, err := archive.CreateRaw(h)
	if err != nil {
		return err
	}
	_, err = io.WriteString(entry, mediaType)
	return err
}

func header(name string, method uint16) *zip.FileHeader {
	const version = 20 // of the zip format: 2.0
	//nolint:staticcheck // The newer field, Modified, adds an extra field.
	return &zip.FileHeader{Name: name, Method: method, ReaderVersion: version, ModifiedDate: firstZipDay}
}
