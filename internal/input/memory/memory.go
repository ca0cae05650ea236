// Package memory stops reading before the process runs out of memory.
package memory

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"runtime/metrics"
	"strconv"

	"github.com/robustmoco/robustmoco/moco"
)

// A Guard watches how far the heap has grown since it was made.
type Guard struct {
	limit   int64 // 0 until the machine has been asked
	base    int64
	collect int64 // the heap size below which collecting again is not worth it
}

// NewGuard allows the heap to grow by limit bytes. Zero means a third of what
// the system has left, as the collector and growing slices need the rest.
func NewGuard(limit int64) *Guard { return &Guard{limit: limit, base: heap()} }

// Check fails if the heap, with more bytes to come, is past the limit.
func (g *Guard) Check(more int) error {
	const small = 8 << 20 // not worth asking the system about
	size := heap() + int64(more)
	if g.limit == 0 && size-g.base > small {
		g.limit = max(small, available()/3)
	}
	if g.limit == 0 || size-g.base <= g.limit || size < g.collect {
		return nil
	}
	runtime.GC()
	if size = heap() + int64(more); size-g.base > g.limit {
		return exceeded(g.limit)
	}
	g.collect = size + g.limit/4
	return nil
}

type exceeded int64

func (e exceeded) Unwrap() error { return moco.ErrMemoryLimit }
func (e exceeded) Error() string {
	return fmt.Sprintf("reading takes more memory than the limit of %d MB; use a smaller extract, or raise Options.MaxMemory", e/1e6)
}

func heap() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// available returns the bytes that the process can still take, as far as Linux's
// files or the width of a pointer tell.
func available() int64 {
	least := int64(math.MaxInt)
	for _, bound := range [][2]int64{
		{1024 * (figure("/proc/meminfo", "MemAvailable:") + figure("/proc/meminfo", "SwapFree:")), 0},
		{figure("/proc/self/limits", "Max address space"), 1024 * figure("/proc/self/status", "VmSize:")},
		{figure("/proc/self/limits", "Max data size"), 1024 * figure("/proc/self/status", "VmData:")},
		{figure("/sys/fs/cgroup/memory.max", ""), figure("/sys/fs/cgroup/memory.stat", "anon")},
		{figure("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""), figure("/sys/fs/cgroup/memory/memory.stat", "total_rss")},
	} {
		if most, used := bound[0], bound[1]; most > 0 {
			least = min(least, most-used)
		}
	}
	return least
}

// figure returns the number after a label in a file, or 0 if there is none.
func figure(path, label string) (n int64) {
	content, _ := os.ReadFile(path)
	if m := regexp.MustCompile(`(?m)^` + label + `[ \t]*(\d{1,18})\b`).FindSubmatch(content); m != nil {
		n, _ = strconv.ParseInt(string(m[1]), 10, 64)
	}
	return n
}
