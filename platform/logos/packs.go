package logos

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/twofold/twofold/platform/picture"
)

// ErrUnknownPack means that no icon pack has the given name.
var ErrUnknownPack = errors.New("there is no such icon pack")

// iconExtensions is in order of preference.
var iconExtensions = []string{".svg", ".png", ".webp", ".jpg", ".jpeg", ".bmp"}

// Packs reads icon packs: the folders under Dir, at any depth, that hold an
// image and are not hidden. Nothing outside Dir is read, even through a
// symbolic link. A Dir that is empty or does not exist has no packs.
type Packs struct {
	Dir string
}

// List returns the packs' names, such as "a" and "a/b", sorted and never nil.
func (p Packs) List() ([]string, error) {
	names := []string{}
	root, err := p.open()
	if errors.Is(err, ErrUnknownPack) {
		return names, nil
	} else if err != nil {
		return nil, err
	}
	defer func() { _ = root.Close() }()
	err = fs.WalkDir(root.FS(), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case name == ".":
			return err
		case !entry.IsDir():
			return nil
		case err != nil || !isPackName(name):
			return fs.SkipDir
		case len(images(root, name)) > 0:
			names = append(names, name)
		}
		return nil
	})
	slices.Sort(names)
	return names, err
}

// Find returns a pack's icon for a service, whatever the case and punctuation
// of the file's name. It fails with [ErrUnknownPack] or [ErrNotFound].
func (p Packs) Find(pack, service string) (picture.Picture, error) {
	root, err := p.open()
	if err != nil {
		return picture.Picture{}, err
	}
	defer func() { _ = root.Close() }()
	files := images(root, pack)
	if len(files) == 0 {
		return picture.Picture{}, ErrUnknownPack
	}
	wanted := slug(service)
	for _, file := range files {
		if wanted == "" || slug(strings.TrimSuffix(file, path.Ext(file))) != wanted {
			continue
		}
		if icon, err := readIcon(root, path.Join(pack, file)); err == nil {
			return icon, nil
		}
	}
	return picture.Picture{}, ErrNotFound
}

func (p Packs) open() (*os.Root, error) {
	root, err := os.OpenRoot(p.Dir)
	if p.Dir == "" || errors.Is(err, fs.ErrNotExist) {
		return nil, ErrUnknownPack
	} else if err != nil {
		return nil, fmt.Errorf("open the icon packs: %w", err)
	}
	return root, nil
}

func isPackName(name string) bool {
	return fs.ValidPath(name) && !strings.Contains("/"+name, "/.")
}

// images lists a pack's image files, preferred formats first.
func images(root *os.Root, pack string) []string {
	if !isPackName(pack) {
		return nil
	}
	entries, _ := fs.ReadDir(root.FS(), pack) // What cannot be read holds no images.
	var files []string
	for _, extension := range iconExtensions {
		for _, entry := range entries {
			if name := entry.Name(); !entry.IsDir() && name[0] != '.' && strings.EqualFold(path.Ext(name), extension) {
				files = append(files, name)
			}
		}
	}
	return files
}

func readIcon(root *os.Root, name string) (picture.Picture, error) {
	file, err := root.Open(name)
	if err != nil {
		return picture.Picture{}, err
	}
	defer func() { _ = file.Close() }()
	return picture.Read(file)
}
