package testenv

import (
	"bytes"
	"encoding/base64"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/mail"
	"net/textproto"
	"strings"
)

// Message is a mail, decoded as a reader's program would.
type Message struct {
	// From, To (the first recipient) and Recipients are bare addresses, from the envelope if there was one.
	From, To   string
	Recipients []string
	Subject    string
	// MessageID includes its angle brackets.
	MessageID string
	// Text and HTML have "\n" line ends.
	Text, HTML string
	// Header and RawHeader are not decoded.
	Header    mail.Header
	RawHeader string
	Raw       []byte
}

// ParseMessage decodes a mail, such as the content of an .eml file.
func ParseMessage(raw []byte) (Message, error) {
	parsed, err := mail.ReadMessage(bytes.NewReader(raw))
	if err != nil {
		return Message{}, err
	}
	m := Message{Raw: raw, Header: parsed.Header, MessageID: parsed.Header.Get("Message-ID")}
	m.RawHeader, _, _ = strings.Cut(string(raw), "\r\n\r\n")
	if m.Subject, err = new(mime.WordDecoder).DecodeHeader(parsed.Header.Get("Subject")); err != nil {
		return Message{}, err
	}
	if from, err := parsed.Header.AddressList("From"); err == nil && len(from) > 0 {
		m.From = from[0].Address
	}
	if to, err := parsed.Header.AddressList("To"); err == nil && len(to) > 0 {
		m.To = to[0].Address
		for _, recipient := range to {
			m.Recipients = append(m.Recipients, recipient.Address)
		}
	}
	err = m.readPart(textproto.MIMEHeader(parsed.Header), parsed.Body)
	return m, err
}

func (m *Message) readPart(header textproto.MIMEHeader, body io.Reader) error {
	mediaType, parameters, err := mime.ParseMediaType(header.Get("Content-Type"))
	if err != nil {
		mediaType = "text/plain" // the default of RFC 2045, also for a malformed field
	}
	if strings.HasPrefix(mediaType, "multipart/") {
		return m.readParts(multipart.NewReader(body, parameters["boundary"]))
	}
	switch strings.ToLower(header.Get("Content-Transfer-Encoding")) {
	case "quoted-printable":
		body = quotedprintable.NewReader(body)
	case "base64":
		body = base64.NewDecoder(base64.StdEncoding, body)
	}
	content, err := io.ReadAll(body)
	switch text := strings.ReplaceAll(string(content), "\r\n", "\n"); mediaType {
	case "text/plain":
		m.Text += text
	case "text/html":
		m.HTML += text
	}
	return err
}

func (m *Message) readParts(parts *multipart.Reader) error {
	for {
		part, err := parts.NextRawPart()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := m.readPart(part.Header, part); err != nil {
			return err
		}
	}
}
