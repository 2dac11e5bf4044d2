package datadir

import "golang.org/x/sys/windows"

func freeBytes(path string) (free uint64, err error) {
	name, err := windows.UTF16PtrFromString(path)
	if err == nil {
		err = windows.GetDiskFreeSpaceEx(name, &free, nil, nil)
	}
	return free, err
}

// Windows has no way to sync a folder.
func syncFolder(string) error { return nil }
