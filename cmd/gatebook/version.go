package main

import "runtime/debug"

// version is set by the linker in a release.
var version string

type versionCommand struct{}

func (versionCommand) Run(env *environment) error {
	env.printf("gatebook %s\n", currentVersion())
	return nil
}

func currentVersion() string {
	if version != "" {
		return version
	}
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" && build.Main.Version != "(devel)" {
		return build.Main.Version
	}
	return "dev"
}
