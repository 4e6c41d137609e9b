package signal

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/jpeg"
	"image/png"
)

// mostPixels bounds what a few bytes of header can make a decoder allocate.
const mostPixels = 1 << 24

func decodeImage(s *Signal, data []byte, _ Options) error {
	configure, decode, orientation := png.DecodeConfig, png.Decode, 1
	if data[0] == 0xFF {
		configure, decode, orientation = jpeg.DecodeConfig, jpeg.Decode, exifOrientation(data)
	}
	reader := bytes.NewReader(data)
	fault := func(err error) error {
		return s.errorAt(len(data)-reader.Len(), "signal-format", "the image is damaged or cut short before here: %v", err)
	}
	size, err := configure(reader)
	if err != nil {
		return fault(err)
	}
	if int64(size.Width)*int64(size.Height) > mostPixels {
		return s.errorf("limit", "the image's header declares %d rows of %d pixels; the most is %d in all", size.Height, size.Width, mostPixels)
	}
	reader.Reset(data)
	picture, err := decode(reader)
	if err != nil {
		return fault(err)
	}
	s.fillFromPicture(picture, orientation)
	return nil
}

// fillFromPicture reads brightness from 0 to 1, turned as a viewer shows it.
func (s *Signal) fillFromPicture(picture image.Image, orientation int) {
	bounds := picture.Bounds()
	width, height := bounds.Dx(), bounds.Dy()
	s.Width, s.Samples = width, make([]float64, width*height)
	if orientation >= 5 {
		s.Width = height
	}
	var hasColour, hasAlpha bool
	for i := range s.Samples {
		x, y := i%s.Width, i/s.Width
		if orientation >= 5 {
			x, y = y, x
		}
		if orientation == 2 || orientation == 3 || orientation >= 7 {
			x = width - 1 - x
		}
		if orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7 {
			y = height - 1 - y
		}
		r, g, b, a := picture.At(bounds.Min.X+x, bounds.Min.Y+y).RGBA()
		s.Samples[i] = float64(299*r+587*g+114*b) / (1000 * 0xFFFF)
		hasColour, hasAlpha = hasColour || r != g || g != b, hasAlpha || a != 0xFFFF
	}
	if hasColour {
		s.Notes = append(s.Notes, s.notef("colour is read as brightness: 0.299 R + 0.587 G + 0.114 B"))
	}
	if hasAlpha {
		s.Notes = append(s.Notes, s.notef("transparent pixels are read as if over black"))
	}
}

// exifOrientation returns the 1 to 8 by which a camera says how its JPEG is turned.
func exifOrientation(data []byte) int {
	const upright, exifMarker, orientationTag, entrySize = 1, 0xE1, 0x112, 12
	for rest := data[2:]; len(rest) >= 4 && rest[0] == 0xFF; {
		end := min(2+int(binary.BigEndian.Uint16(rest[2:])), len(rest))
		tiff, isExif := bytes.CutPrefix(rest[4:max(end, 4)], []byte("Exif\x00\x00"))
		if isExif && rest[1] == exifMarker && len(tiff) >= 8 {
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
		}
		rest = rest[end:]
	}
	return upright
}
