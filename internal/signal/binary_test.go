package signal

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/jpeg"
	"image/png"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// saved returns a file of testdata. NumPy wrote the arrays, and SciPy and Python's wave module the sounds.
func saved(tb testing.TB, name string) string {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

// recording is an EDF file of two half-second records: "a" has 1 sample in each, and "b" has 2.
func recording(records string) string {
	header := fmt.Sprintf("%-168s01.01.2600.00.00%-8d%-44s%-8s%-8s%-4d", "0", 768, "EDF+C", records, "0.5", 2)
	header += fmt.Sprintf("%-16s%-16s%176s", "a", "b", "")
	header += fmt.Sprintf("%-8d%-8d%-8d%-8d%-8d%-8d%-8d%-8d%160s%-8d%-8d%64s", -1, 0, 1, 100, -10, -5, 10, 5, "", 1, 2, "")
	levels, _ := binary.Append(nil, binary.LittleEndian, []int16{5, -5, 0, -10, 5, 1})
	return header + string(levels)
}

func encoded(tb testing.TB, picture image.Image, asJPEG bool) string {
	var data bytes.Buffer
	err := png.Encode(&data, picture)
	if asJPEG {
		data.Reset()
		err = jpeg.Encode(&data, picture, &jpeg.Options{Quality: 100})
	}
	if err != nil {
		tb.Fatal(err)
	}
	return data.String()
}

func smallPicture() *image.Gray {
	return &image.Gray{Pix: []byte{0, 51, 102, 153, 204, 255}, Stride: 3, Rect: image.Rect(0, 0, 3, 2)}
}

func binaryForms(tb testing.TB) []string {
	return []string{saved(tb, "complex.npy"), saved(tb, "stereo.wav"), saved(tb, "float32.wav"), recording("2"), encoded(tb, smallPicture(), false)}
}

func TestNumPy(t *testing.T) {
	mustRead(t, saved(t, "big_endian.npy"), Options{}, 1, -2.5, 30)
	mustRead(t, saved(t, "half.npy"), Options{}, 1, -2.5, 30)
	if s := mustRead(t, saved(t, "complex.npy"), Options{}, 1, -2.5, 30); !cmp.Equal(s.Imaginary, []float64{4, 5, 6}) {
		t.Errorf("the imaginary parts are %v", s.Imaginary)
	}
	mustRead(t, saved(t, "fortran.npy"), Options{Column: "2"}, 7, -8, 9)
	mustRead(t, saved(t, "fortran.npy"), Options{Grid: true}, 1, -2, 30, 7, -8, 9)
	mustRefuse(t, saved(t, "fortran.npy"), Options{}, "several columns: 1, 2")
	mustRefuse(t, strings.Replace(saved(t, "half.npy"), "<f2", "<U2", 1), Options{}, "plain numbers")
	mustRefuse(t, saved(t, "half.npy")[:130]+"\x00\x7E\x00\x00", Options{}, "at byte 130: sample 1, counted from 0, is NaN")
}

func TestWAV(t *testing.T) {
	for _, name := range []string{"pcm8", "pcm24", "pcm32", "float32", "float64"} {
		if s := mustRead(t, saved(t, name+".wav"), Options{}, 0.5, -1, 0.25); s.Rate != 8000 {
			t.Errorf("%s has the rate %v", name, s.Rate)
		}
	}
	stereo := saved(t, "stereo.wav")
	mustRead(t, stereo, Options{Column: "right"}, 0.5, -1, 0.25)
	mustRead(t, stereo[:12]+"LIST\x03\x00\x00\x00odd\x00"+stereo[12:], Options{Column: "1"}, 0.25, -0.5, 0.125)
	mustRead(t, stereo[:40]+"\xFF\xFF\xFF\xFF"+stereo[44:], Options{Column: "right"}, 0.5, -1, 0.25)                         // as written to a pipe
	mustRead(t, "RIFF\x24\x00\x00\x00"+stereo[8:40]+"\x00\x00\x00\x00"+stereo[44:], Options{Column: "right"}, 0.5, -1, 0.25) // as a stopped recorder leaves it
	mustRefuse(t, stereo, Options{}, `1 "left", 2 "right"`)
	mustRefuse(t, stereo[:20]+"\x07"+stereo[21:], Options{}, "at byte 20: WAV encoding 7")
}

func TestEDF(t *testing.T) {
	a, b := mustRead(t, recording("2"), Options{Column: "a"}, 0.5, -1), mustRead(t, recording("-1"), Options{Column: "b"}, 0, 50, 100, 60)
	if a.Rate != 2 || b.Rate != 4 {
		t.Errorf("the rates are %v and %v, want 2 and 4", a.Rate, b.Rate)
	}
	mustRefuse(t, recording("two"), Options{}, `at byte 236: the EDF header gives the number of records as "two"`)
	mustRefuse(t, strings.Replace(recording("2"), "EDF+C", "EDF+D", 1), Options{}, "discontinuous")
}

func TestImages(t *testing.T) {
	if s := mustRead(t, encoded(t, smallPicture(), false), Options{}, 0, 0.2, 0.4, 0.6, 0.8, 1); s.Width != 3 {
		t.Errorf("the width is %d", s.Width)
	}
	mustRead(t, encoded(t, &image.RGBA{Pix: []byte{255, 0, 0, 255, 0, 0, 255, 255}, Stride: 8, Rect: image.Rect(0, 0, 2, 1)}, false), Options{}, 0.299, 0.114)

	// Orientation 6 is shown turned a quarter clockwise: the bottom left corner comes to the top left.
	photo := encoded(t, smallPicture(), true)
	const exif = "\xFF\xE1\x00\x1EExif\x00\x00MM\x00\x2A\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00"
	stored, err := Options{}.Read("s", []byte(photo))
	if err != nil {
		t.Fatal(err)
	}
	p := stored.Samples
	mustRead(t, photo[:2]+exif+photo[2:], Options{}, p[3], p[0], p[4], p[1], p[5], p[2])

	const afterPNGHeader = 33
	picture, chunk := encoded(t, smallPicture(), false), []byte("\x00\x00\x00\x16eXIf"+exif[10:])
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	mustRead(t, picture[:afterPNGHeader]+string(chunk)+picture[afterPNGHeader:], Options{}, 0.6, 0, 0.8, 0.2, 1, 0.4)
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for _, data := range append(binaryForms(t), encoded(t, smallPicture(), true)) {
		for length := 9; length < len(data); length++ {
			if length < 174 && data[0] == '0' { // so far it is text that reads 0
				continue
			}
			mustRefuse(t, data[:length], Options{Column: "1"}, "at byte ")
		}
	}
}

func TestHugeDeclaredSizesAreNotBelieved(t *testing.T) {
	stereo := saved(t, "stereo.wav")
	mustRefuse(t, stereo[:40]+"\xF0\xFF\xFF\xFF"+stereo[44:], Options{}, `at byte 36: the "data" chunk declares 4294967280 bytes, but 12 follow`)
	mustRefuse(t, recording("99999999"), Options{}, "at byte 780: the EDF header declares 99999999 records")
	mustRefuse(t, strings.Replace(saved(t, "half.npy"), "(3,), }"+strings.Repeat(" ", 18), "(9223372036854775807,), }", 1), Options{}, "but 6 follow")
	picture := []byte(encoded(t, smallPicture(), false))
	copy(picture[16:], "\x00\x01\x00\x00\x00\x01\x00\x00")
	binary.BigEndian.PutUint32(picture[29:], crc32.ChecksumIEEE(picture[12:29]))
	mustRefuse(t, string(picture), Options{}, "declares 65536 rows of 65536 pixels")
}
