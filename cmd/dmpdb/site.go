package main

import (
	"path/filepath"

	"github.com/urfave/cli/v2"

	"dmpdb/internal/export"
	"dmpdb/internal/export/site"
)

func init() { register(siteCommand) }

func siteCommand() *cli.Command {
	return &cli.Command{
		Name:     "site",
		Category: categoryDatabase,
		Usage:    "write a static web site with the downloads",
		Description: describe("Writes a catalogue, a page for each level and graph, the files, and a snapshot of the database.\n"+
			"The site works from any web space and from file://, and makes no outside requests.",
			"dmpdb site --out site"),
		Flags:  outputFlags(),
		Action: runSite,
	}
}

func runSite(c *cli.Context) error {
	return withExporter(c, func(x export.Exporter, dir string) error {
		written, unchanged, err := site.Write(c.Context, x, dir, version)
		if err == nil {
			notes(c)("%s: %d written, %d unchanged; open %s", dir, written, unchanged, filepath.Join(dir, "index.html"))
		}
		return err
	})
}
