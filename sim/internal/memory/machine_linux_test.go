package memory

import (
	"testing"
	"testing/fstest"
)

func TestAvailableTakesTheTightestLimit(t *testing.T) {
	for name, test := range map[string]struct {
		files map[string]string
		want  float64
	}{
		"no group": {map[string]string{"proc/self/limits": "Max address space  unlimited  unlimited  bytes\n"}, 1_024_000},
		"version 2, limited above": {map[string]string{
			"proc/self/cgroup":             "0::/a/b\n",
			"sys/fs/cgroup/a/b/memory.max": "max\n",
			"sys/fs/cgroup/a/memory.max":   "5000\n",
			"sys/fs/cgroup/a/memory.stat":  "anon_thp 7\nanon 1000\nfile 3000\n",
		}, 4000},
		"version 1, in a container": {map[string]string{
			"proc/self/cgroup":                           "3:cpu:/x\n2:memory:/docker/x\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "6000\n",
		}, 6000},
		"address space": {map[string]string{
			"proc/self/limits": "Max address space  9024  unlimited  bytes\n",
			"proc/self/status": "VmSize:\t  1 kB\n",
		}, 4000},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 2000 kB\nMemAvailable:   1000 kB\n")}}
		for path, text := range test.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := availableUnder(root); got != test.want {
			t.Errorf("%s: got %g bytes, want %g", name, got, test.want)
		}
	}
}
