package ir

import (
	"cmp"
	"encoding/json"
	"errors"
	"reflect"
	"strings"
)

// DecodeJSON fills value as [json.Unmarshal] does from file, which is one of s or a
// part of one. It also refuses a key that is given twice, since decoding would drop
// all but the last, and a null in a list of numbers, which would become 0.
// The error is a [*Diagnostic] with the place and the cause.
func (s *Sources) DecodeJSON(file File, value any) error {
	at := func(offset int) Pos { return file.Start + Pos(max(offset, 0)) }
	err := json.Unmarshal([]byte(file.Text), value)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset, cause, hint := jsonFault(file.Text, syntax)
		return s.Errorf(at(offset), "json", "this is not valid JSON: %s", cause).WithHint("%s", hint)
	}
	if key, offset := repeatedKey(file.Text); offset >= 0 {
		return s.Errorf(at(offset), "json", "the key %q is given twice", key)
	}
	switch wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); {
	case ok && wrong.Field == "":
		return s.Errorf(at(0), "json", "this JSON %s is not the object that is expected", wrong.Value)
	case ok:
		return s.Errorf(at(int(wrong.Offset)-1), "json", "%s cannot hold this %s", wrong.Field, wrong.Value).WithHint("%s", jsonForm(wrong.Type))
	case err != nil:
		return s.Errorf(at(0), "json", "%v", err)
	}
	if wrong := misplacedNull(file.Text, value); wrong != nil {
		return s.Errorf(at(int(wrong.Offset)-len("null")), "json", "%s cannot hold this null", cmp.Or(wrong.Field, "the list")).
			WithHint("%s", jsonForm(wrong.Type))
	}
	return nil
}

// misplacedNull finds a null in a list that value, a pointer, has decoded from text as a zero.
// It decodes again with true in each one's place, which moves no offset and which only
// a list that is passed over, or is of any values, still takes.
func misplacedNull(text string, value any) *json.UnmarshalTypeError {
	var probe []byte
	for at := 0; ; at += len("null") {
		next := strings.Index(text[at:], "null")
		if next < 0 {
			break
		}
		at += next
		if before := strings.TrimRight(text[:at], " \t\n"); strings.HasSuffix(before, "[") || strings.HasSuffix(before, ",") {
			if probe == nil {
				probe = []byte(text)
			}
			copy(probe[at:], "true")
		}
	}
	if probe == nil {
		return nil
	}
	wrong, _ := errors.AsType[*json.UnmarshalTypeError](json.Unmarshal(probe, reflect.New(reflect.TypeOf(value).Elem()).Interface()))
	return wrong
}

func jsonForm(t reflect.Type) string {
	switch zero := reflect.Zero(t); {
	case zero.CanInt() || zero.CanUint():
		return "it takes a whole number, with no point or quotes"
	case zero.CanFloat():
		return "it takes a number, with no quotes"
	}
	return ""
}

// jsonFault names what people and their programs commonly put in the place of JSON.
func jsonFault(text string, syntax *json.SyntaxError) (offset int, cause, hint string) {
	offset = max(int(syntax.Offset)-1, 0)
	for offset > 0 && isLetter(text[offset]) && isLetter(text[offset-1]) {
		offset--
	}
	before, rest := strings.TrimSpace(text[:offset]), text[offset:]
	starts := func(prefixes ...string) bool {
		for _, prefix := range prefixes {
			if strings.HasPrefix(rest, prefix) {
				return true
			}
		}
		return false
	}
	switch {
	case strings.TrimSpace(text) == "":
		return offset, "the file is empty", ""
	case strings.Contains(syntax.Error(), "unexpected end"):
		return offset, "the file is cut short", ""
	case starts("NaN", "nan", "Inf", "inf"):
		return offset, "it has no NaN or infinity", "give a number"
	case starts("'", "True", "False", "None", "np.", "array(", "datetime."):
		return offset, "it is as Python prints its values", "save it with json.dump"
	case starts("//", "/*", "#"):
		return offset, "it has no comments", "remove the comment"
	case starts("]", "}") && strings.HasSuffix(before, ","):
		return offset, "no comma may come before a closing bracket", "remove the comma"
	case starts("“", "”", "‘", "’"):
		return offset, "this is a typographic quote", `write " instead`
	case starts("```"):
		return offset, "this is a Markdown fence", "remove the fence's two lines"
	case starts("<") && before == "":
		return offset, "it is HTML or XML", "if it was downloaded, save the raw file and not the page"
	case json.Valid([]byte(before)):
		return offset, "there is more text after its end", "keep one value in a file, or make a list of them"
	}
	return offset, syntax.Error(), ""
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// repeatedKey finds a key that an object of a valid text has twice; the offset is -1 if there is none.
// A [json.Decoder] would take many times as long over a day's calibration.
func repeatedKey(text string) (key string, offset int) {
	var open []map[string]bool
	depth, start, end := 0, 0, 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '{':
			if depth++; depth > len(open) {
				open = append(open, map[string]bool{})
			}
		case '}':
			depth--
			if len(open[depth]) > 8 { // Clearing costs as much as the map ever held.
				open[depth] = map[string]bool{}
			}
			clear(open[depth])
		case '"':
			for start, i = i, i+1; text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
			end = i
		case ':':
			if key = text[start+1 : end]; strings.Contains(key, `\`) {
				_ = json.Unmarshal([]byte(text[start:end+1]), &key) // The text is valid.
			}
			if open[depth-1][key] {
				return key, start
			}
			open[depth-1][key] = true
		}
	}
	return "", -1
}
