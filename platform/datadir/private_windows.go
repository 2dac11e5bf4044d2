package datadir

import (
	"context"
	"errors"
	"net"
	"os"
	"path/filepath"
	"unsafe"

	"golang.org/x/sys/windows"
)

// makePrivateFolder gives a new folder, and all that it will hold, to this user,
// the system and the administrators. Windows ignores a file's mode, and outside a
// user's profile what a folder inherits usually lets every user in. A folder that
// is already there keeps the permissions that its operator gave it.
func makePrivateFolder(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(filepath.Clean(path)), 0o700); err != nil {
		return err
	}
	user, err := windows.GetCurrentProcessToken().GetTokenUser()
	if err != nil {
		return err
	}
	// P inherits nothing; each A allows all (FA), in files and folders within (OICI).
	descriptor, err := windows.SecurityDescriptorFromString("D:P(A;OICI;FA;;;SY)(A;OICI;FA;;;BA)(A;OICI;FA;;;" + user.User.Sid.String() + ")")
	if err != nil {
		return err
	}
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	attributes := windows.SecurityAttributes{SecurityDescriptor: descriptor}
	attributes.Length = uint32(unsafe.Sizeof(attributes))
	if err := windows.CreateDirectory(name, &attributes); !errors.Is(err, windows.ERROR_ALREADY_EXISTS) {
		return err
	}
	return nil
}

// listenPrivately binds in place, where the socket takes the folder's permissions.
func listenPrivately(ctx context.Context, path string) (net.Listener, error) {
	return listen(ctx, path)
}
