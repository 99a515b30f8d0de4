package pages

import (
	_ "embed"
	"encoding/json"
)

// console is the operator's page. Its routes are in package httpapi/console, and its views in assets/console.
var console = page{Name: "console", Title: "console.title", ForOperators: true}

// consoleMessages are in English only, and no other page carries them. They also replace messages that would speak to a member.
//
//go:embed console.en.json
var consoleMessages []byte

func addConsoleMessages(to map[string]map[string]string) error {
	var texts map[string]string
	if err := json.Unmarshal(consoleMessages, &texts); err != nil {
		return err
	}
	for key, text := range texts {
		to[key] = map[string]string{"other": text}
	}
	return nil
}
