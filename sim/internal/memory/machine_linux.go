package memory

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

func available() float64 { return availableUnder(os.DirFS("/")) }

// availableUnder returns the least room that the machine, the process's address
// space, its control groups and their ancestors leave.
func availableUnder(root fs.FS) float64 {
	room := float64(assumed)
	if kibibytes, ok := number(root, "proc/meminfo", "MemAvailable:"); ok {
		room = kibibytes * 1024
	}
	if limit, ok := number(root, "proc/self/limits", "Max address space"); ok {
		kibibytes, _ := number(root, "proc/self/status", "VmSize:")
		room = min(room, (limit-kibibytes*1024)/2) // Go never gives address space back
	}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && !strings.Contains(fields[1], "memory") {
			continue
		}
		mount, limitFile, usageKey := "sys/fs/cgroup", "memory.max", "anon "
		if fields[1] != "" { // version 1
			mount, limitFile, usageKey = "sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss "
		}
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			if limit, ok := number(root, path.Join(mount, group, limitFile), ""); ok {
				used, _ := number(root, path.Join(mount, group, "memory.stat"), usageKey)
				room = min(room, limit-used)
			}
			if group == "/" {
				break
			}
		}
	}
	return room
}

// number reads the number after key on the first line that starts with it.
func number(root fs.FS, file, key string) (float64, bool) {
	text, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(text)) {
		if rest, found := strings.CutPrefix(line, key); found {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			value, err := strconv.ParseUint(word, 10, 64)
			return float64(value), err == nil
		}
	}
	return 0, false
}
