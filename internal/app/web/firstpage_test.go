package web

import (
	"fmt"
	"path/filepath"
	"testing"
)

// timeFirstPage plays a reading of so many milliseconds to the page, and counts from
// its end, or with none from the click, until every line in view is drawn.
const timeFirstPage = `{
	const [real, wait] = [fetch, %d];
	let read = 0;
	window.fetch = async (path, options) => {
		if (path === 'api/read' && wait) return Response.json({state: 'reading', share: 0.5});
		if (path !== 'api/reading' || !wait || read) return real(path, options);
		await new Promise((resolve) => setTimeout(resolve, wait));
		read = performance.now();
		return real('api/read', {method: 'POST', body: '{}'});
	};
	new MutationObserver(() => {
		const lines = [...document.querySelectorAll('.line')].filter((line) => line.getBoundingClientRect().top < innerHeight);
		if (lines.length && lines.every((line) => line.querySelector('svg'))) window.firstPage ??= performance.now() - read;
	}).observe(document, {subtree: true, childList: true});
}`

// BenchmarkFirstPage times a five-minute piece until its first screenful is drawn: "read" from
// the end of a reading, notation included, and "opened" from the click on a lesson that was read before.
func BenchmarkFirstPage(t *testing.B) {
	for name, readingMilliseconds := range map[string]int{"read": 3000, "opened": 0} {
		t.Run(name, func(t *testing.B) {
			b, folder := openLibrary(t)
			library, notes, total := b.eval(`location.href`).Value.Str(), savedNotes(t, longJob(t).Performance), 0.0
			_, err := b.page.EvalOnNewDocument(fmt.Sprintf(timeFirstPage, readingMilliseconds))
			b.check(err)
			for i := 0; t.Loop(); i++ {
				file := fmt.Sprintf("%d.json", i)
				put(t, filepath.Join(folder, file), notes)
				b.check(b.wait().Navigate(library))
				b.click(fmt.Sprintf(`.card[title=%q]`, file))
				b.until(`window.firstPage`)
				total += b.number(`firstPage`)
			}
			t.ReportMetric(total/float64(t.N), "ms/page")
		})
	}
}
