package database

import "regexp"

var creation = regexp.MustCompile(`(?m)^CREATE (?:UNLOGGED )?(TABLE|FUNCTION) (\w+)`)

// Objects names the tables and functions that migrating makes.
func Objects() (tables, functions []string) {
	tables = []string{"schema_migrations"}
	files, _ := migrations.ReadDir("migrations") // embedded, so they are there
	for _, file := range files {
		script, _ := migrations.ReadFile("migrations/" + file.Name())
		for _, found := range creation.FindAllStringSubmatch(string(script), -1) {
			if found[1] == "TABLE" {
				tables = append(tables, found[2])
			} else {
				functions = append(functions, found[2])
			}
		}
	}
	return tables, functions
}
