package signal

import (
	"bytes"
	"encoding/binary"
)

// jpegExif returns a JPEG's Exif data, if it has any.
func jpegExif(data []byte) []byte {
	const exifMarker = 0xE1
	for rest := data[2:]; len(rest) >= 4 && rest[0] == 0xFF; {
		end := min(2+int(binary.BigEndian.Uint16(rest[2:])), len(rest))
		if tiff, isExif := bytes.CutPrefix(rest[4:max(end, 4)], []byte("Exif\x00\x00")); isExif && rest[1] == exifMarker {
			return tiff
		}
		rest = rest[end:]
	}
	return nil
}

// pngExif returns a PNG's Exif data, if it has any.
func pngExif(data []byte) []byte {
	const signature, checksum = 8, 4
	for rest := data[signature:]; len(rest) >= chunkHeader; {
		end := min(chunkHeader+uint64(binary.BigEndian.Uint32(rest)), uint64(len(rest)))
		if string(rest[4:chunkHeader]) == "eXIf" {
			return rest[chunkHeader:end]
		}
		rest = rest[min(end+checksum, uint64(len(rest))):]
	}
	return nil
}

// exifOrientation returns the 1 to 8 by which a camera says how its picture is turned.
func exifOrientation(tiff []byte) int {
	const upright, orientationTag, entrySize = 1, 0x112, 12
	if len(tiff) < 8 {
		return upright
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := tiff[min(uint64(order.Uint32(tiff[4:])), uint64(len(tiff)-2)):]
	entries := directory[2:min(2+entrySize*int(order.Uint16(directory)), len(directory))]
	for ; len(entries) >= entrySize; entries = entries[entrySize:] {
		if value := int(order.Uint16(entries[8:])); order.Uint16(entries) == orientationTag && value <= 8 {
			return value
		}
	}
	return upright
}
