package signal

import (
	"bytes"
	"image"
	"image/jpeg"
	"image/png"
)

// mostPixels bounds what a few bytes of header can make a decoder allocate.
const mostPixels = 1 << 24

func decodeImage(s *Signal, data []byte, _ Options) error {
	configure, decode, exif := png.DecodeConfig, png.Decode, pngExif
	if data[0] == 0xFF {
		configure, decode, exif = jpeg.DecodeConfig, jpeg.Decode, jpegExif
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
	s.fillFromPicture(picture, exifOrientation(exif(data)))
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
