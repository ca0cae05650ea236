package robustmoco_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"
)

// files returns the text of the module's files with an extension, by path.
func files(t *testing.T, extension string) map[string]string {
	all, root := map[string]string{}, os.DirFS(".")
	err := fs.WalkDir(root, ".", func(name string, _ fs.DirEntry, err error) error {
		if name == ".git" {
			return fs.SkipDir
		} else if err == nil && path.Ext(name) == extension {
			var text []byte
			text, err = fs.ReadFile(root, name)
			all[name] = string(text)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestLessonsQuoteTestedExamples(t *testing.T) {
	words := func(code string) string { return strings.Join(strings.Fields(code), " ") }
	var examples strings.Builder
	for _, code := range files(t, ".go") {
		if strings.Contains(code, "// Output:") {
			examples.WriteString(words(code))
		}
	}
	pages := files(t, ".md")
	for _, page := range []string{"docs/tutorial.md", "docs/recipes.md", "docs/observations.md"} {
		blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(pages[page], -1)
		if len(blocks) == 0 {
			t.Errorf("%s has no code", page)
		}
		for _, block := range blocks {
			for part := range strings.SplitSeq(block[1], "\n\n") {
				if !strings.Contains(examples.String(), words(part)) {
					t.Errorf("%s: no example has\n%s", page, part)
				}
			}
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	pages, code := files(t, ".md"), regexp.MustCompile("`[^`\n]+`")
	for page, text := range pages {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`).FindAllStringSubmatch(code.ReplaceAllString(text, ""), -1) {
			target := page
			if link[1] != "" {
				target = path.Join(path.Dir(page), link[1])
			}
			heading := regexp.MustCompile(`(?im)^#+ ` + strings.ReplaceAll(link[2], "-", `\W+`) + `\s*$`)
			if _, err := os.Stat(target); err != nil || link[2] != "" && !heading.MatchString(pages[target]) {
				t.Errorf("%s: %s leads nowhere", page, link[0])
			}
		}
	}
}
