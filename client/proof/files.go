package proof

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// DefaultMaxSize is the most bytes that a bundle may unpack to: about nine million events.
const DefaultMaxSize = 4 << 30

const (
	eventsFile     = "events.jsonl"
	checkpointFile = "checkpoint"
	namesFile      = "names.json"
	readmeFile     = "readme.txt"

	maxCheckpointSize = 64 << 10
	maxDirectorySize  = 1 << 20
)

var knownFiles = []string{eventsFile, checkpointFile, namesFile, readmeFile}

type file struct {
	size uint64
	open func() (io.ReadCloser, error)
}

// Bundle is an evidence bundle that has not been checked yet.
type Bundle struct {
	files  map[string]file
	others []string
	closer io.Closer
}

// OpenBundle opens a ZIP file, or the folder that a browser has unpacked it to. Close it afterwards.
func OpenBundle(name string) (*Bundle, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	var b *Bundle
	switch info, statErr := f.Stat(); {
	case statErr != nil:
		err = statErr
	case info.IsDir():
		b, err = readFolder(name)
	case !info.Mode().IsRegular():
		err = errors.New("a bundle cannot be read from a pipe: save it as a file")
	default:
		b, err = ReadBundle(f, info.Size())
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	b.closer = f
	return b, nil
}

// Close releases the file of [OpenBundle].
func (b *Bundle) Close() error {
	if b.closer == nil {
		return nil
	}
	return b.closer.Close()
}

// ReadBundle reads the list of a ZIP's files, and unpacks none. They may lie in a folder.
func ReadBundle(r io.ReaderAt, size int64) (*Bundle, error) {
	limited := &rationed{r, maxDirectorySize}
	archive, err := zip.NewReader(limited, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // Nothing is written to those paths.
		var start [2]byte
		switch _, _ = r.ReadAt(start[:], 0); {
		case errors.Is(err, ErrTooLarge):
			return nil, err
		case string(start[:]) == "PK":
			return nil, fmt.Errorf("%w: the ZIP file is cut off or damaged, so download it again", ErrDamaged)
		}
		return nil, fmt.Errorf("%w: it is not a ZIP file", ErrDamaged)
	}
	limited.left = 1 << 62
	b := &Bundle{files: map[string]file{}}
	for _, f := range archive.File {
		if err := b.add(f.Name, file{f.UncompressedSize64, f.Open}); err != nil {
			return nil, err
		}
	}
	return b, b.complete()
}

// rationed keeps a list of millions of files out of memory.
type rationed struct {
	r    io.ReaderAt
	left int64
}

func (r *rationed) ReadAt(p []byte, offset int64) (int, error) {
	if r.left -= int64(len(p)); r.left < 0 {
		return 0, fmt.Errorf("%w: it lists thousands of files, and should have four", ErrTooLarge)
	}
	return r.r.ReadAt(p, offset)
}

func readFolder(folder string) (*Bundle, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	b := &Bundle{files: map[string]file{}}
	for _, entry := range entries {
		info, err := entry.Info()
		if err == nil && info.Mode().IsRegular() {
			err = b.add(entry.Name(), file{uint64(info.Size()), func() (io.ReadCloser, error) { return os.Open(filepath.Join(folder, entry.Name())) }})
		}
		if err != nil {
			return nil, err
		}
	}
	return b, b.complete()
}

// add refuses a second file of a name, in any folder or case: a person might read the one that was not checked.
func (b *Bundle) add(name string, f file) error {
	name = strings.ReplaceAll(name, `\`, "/")
	base := strings.ToLower(path.Base(name))
	switch _, twice := b.files[base]; {
	case strings.HasSuffix(name, "/"), strings.HasPrefix(base, "._"), base == ".ds_store":
	case twice:
		return fmt.Errorf("%w: it has %s twice", ErrDamaged, base)
	case slices.Contains(knownFiles, base):
		b.files[base] = f
	default:
		b.others = append(b.others, name)
	}
	return nil
}

func (b *Bundle) complete() error {
	for _, name := range []string{eventsFile, checkpointFile, namesFile} {
		if _, there := b.files[name]; !there {
			return fmt.Errorf("%w: it lacks the file %s", ErrDamaged, name)
		}
	}
	return nil
}

// checkSize goes by the sizes that the ZIP states. Package zip fails a file that is longer.
func (b *Bundle) checkSize(limit int64) error {
	left := uint64(max(limit, 0))
	for _, f := range b.files {
		if f.size > left {
			return fmt.Errorf("%w: it would unpack to more than %d MiB", ErrTooLarge, limit>>20)
		}
		left -= f.size
	}
	return nil
}

// read goes on to the file's end, where its checksum is compared.
func (b *Bundle) read(name string, use func(io.Reader) error) error {
	r, err := b.files[name].open()
	if err == nil {
		defer r.Close()
		if err = use(r); err == nil {
			_, err = io.Copy(io.Discard, r)
		}
	}
	if err != nil && !errors.Is(err, ErrDamaged) && !errors.Is(err, ErrOtherLedger) {
		return fmt.Errorf("%w: %s cannot be read: %w", ErrDamaged, name, err)
	}
	return err
}

// Checkpoint opens the bundle's checkpoint, and checks nothing else. Pass it as [Options.Since] for a later bundle.
func (b *Bundle) Checkpoint(key Key) (Checkpoint, error) {
	if b.files[checkpointFile].size > maxCheckpointSize {
		return Checkpoint{}, fmt.Errorf("%w: its checkpoint has more than %d KiB", ErrTooLarge, maxCheckpointSize>>10)
	}
	var text []byte
	err := b.read(checkpointFile, func(r io.Reader) (err error) {
		text, err = io.ReadAll(r)
		return err
	})
	if err != nil {
		return Checkpoint{}, err
	}
	return key.Open(string(text))
}
