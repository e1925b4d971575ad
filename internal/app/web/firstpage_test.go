package web

import (
	"fmt"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/go-rod/rod/lib/proto"
)

// holdReading has the page wait as for a video until finishReading is called,
// and settles firstPage when every line in view is drawn.
const holdReading = `{
	const real = fetch;
	const finished = new Promise((resolve) => (window.finishReading = resolve));
	let read = false;
	window.fetch = async (path, options) => {
		if (path === 'api/read') return Response.json({state: 'reading', share: 0.5});
		if (path !== 'api/reading' || read) return real(path, options);
		read = await finished;
		return real('api/read', {method: 'POST', body: '{}'});
	};
	window.firstPage = new Promise((drawn) => new MutationObserver(() => {
		const lines = [...document.querySelectorAll('.line')].filter((line) => line.getBoundingClientRect().top < innerHeight);
		if (lines.length && lines.every((line) => line.querySelector('svg'))) requestAnimationFrame(() => setTimeout(drawn));
	}).observe(document, {subtree: true, childList: true}));
}`

// cpuTime is what the server and all of the browser's processes have used.
func (b tab) cpuTime() time.Duration {
	var own syscall.Rusage
	b.check(syscall.Getrusage(syscall.RUSAGE_SELF, &own))
	total := time.Duration(own.Utime.Nano() + own.Stime.Nano())
	info, err := proto.SystemInfoGetProcessInfo{}.Call(chromium.browser)
	b.check(err)
	for _, process := range info.ProcessInfo {
		total += time.Duration(process.CPUTime * float64(time.Second))
	}
	return total
}

// BenchmarkFirstPage times a five-minute piece from the end of its reading,
// through its notation, until the first screenful is drawn.
func BenchmarkFirstPage(t *testing.B) {
	const reading = 10 * time.Second // less than any five-minute video takes
	b, folder := openLibrary(t)
	library, notes := b.eval(`location.href`).Value.Str(), savedNotes(t, longJob(t).Performance)
	_, err := b.page.EvalOnNewDocument(holdReading)
	b.check(err)
	var cpu time.Duration
	for i := 0; t.Loop(); i++ {
		t.StopTimer()
		file := fmt.Sprintf("%d.json", i)
		put(t, filepath.Join(folder, file), notes)
		b.check(b.wait().Navigate(library))
		b.click(fmt.Sprintf(`.card[title=%q]`, file))
		b.shows("#reading-text", "Reading")
		time.Sleep(reading)
		before := b.cpuTime()
		t.StartTimer()
		b.eval(`(finishReading(true), firstPage)`)
		cpu += b.cpuTime() - before
	}
	t.ReportMetric(cpu.Seconds()/float64(t.N), "cpu-s/op")
}
