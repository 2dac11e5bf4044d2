//go:build !bench

package ramdir

import "syscall"

// A container has only 64 MiB there, unless it asks for more.
const leastRoom = 1 << 30

func memory() (folder string, roomy bool) {
	folder = "/dev/shm"
	var stat syscall.Statfs_t
	return folder, syscall.Statfs(folder, &stat) == nil && stat.Bavail*uint64(stat.Bsize) >= leastRoom
}
