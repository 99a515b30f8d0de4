package importfile

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"regexp"
)

// documentStart matches an array of objects, or an object that is spread over lines.
var documentStart = regexp.MustCompile(`^\x{feff}?\s*(\[\s*[{\]]|\{ *[\r\n])`)

func isJSONDocument(text *bufio.Reader) bool {
	start, _ := text.Peek(text.Size()) // a short file is no error, and cappedReader keeps the others
	return documentStart.Match(start)
}

// readJSONDocument reads the objects of an array, or indented ones that follow each other.
// Where several share a line, each counts as a line, so that every row has its own number.
func readJSONDocument(text *bufio.Reader, out *result) {
	if first, _, _ := text.ReadRune(); first != '\ufeff' {
		_ = text.UnreadRune()
	}
	start, _ := text.Peek(text.Size())
	isArray := bytes.HasPrefix(bytes.TrimSpace(start), []byte("["))

	// uncounted holds the text from the offset counted on.
	var uncounted bytes.Buffer
	decoder := json.NewDecoder(io.TeeReader(text, &uncounted))
	if isArray {
		_, _ = decoder.Token() // the bracket that was just seen
	}
	const broken = "the JSON is broken or cut off after this point, so the rest of the file was not read"
	reader, counted, line, number := newJSONReader(), 0, 1, 0
	for !out.overflows() && decoder.More() {
		var object json.RawMessage
		if decoder.Decode(&object) != nil {
			out.refuse(number+1, broken)
			return
		}
		offset := int(decoder.InputOffset()) - len(object)
		line += bytes.Count(uncounted.Next(offset-counted), []byte("\n"))
		counted, number = offset, max(line, number+1)
		reader.read(number, string(object), out)
	}
	if isArray {
		if _, err := decoder.Token(); err != nil {
			out.refuse(number+1, broken)
			return
		}
	}
	if _, err := decoder.Token(); err != io.EOF {
		out.refuse(number+1, "there is more text after the end of the JSON")
	}
}
