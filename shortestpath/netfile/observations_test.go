package netfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/robustmoco/robustmoco/robust/observed"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

func TestObservationsFindTheirLinks(t *testing.T) {
	const named, bare = "id,from,to,oneway\n7,a,b,no\nX,b,c,yes\n", "from,to\na,b\nb,c\n"
	for _, c := range []struct{ links, table, want string }{
		{named, "time,7.0,x,9\n1,2,3,4\n", `[2][2][3][o: IDs that match no open link are left out: 1, such as "9"]`},
		{named, "from,to,time,value\na,b,1,2\nb,a,1,5\nb,c,1,3\n", "[2][5][3][]"},
		{named, "from,to,time,value\na,b,1,2\nc,b,1,3\n", `[2][2][][o: IDs that match no open link are left out: 1, such as "c > b"]`},
		{bare, "time,2\n1,3\n", "[][3][o: the links have no IDs"},
		{named, "time,p\n1,3\n", `o: none of its IDs, such as "p", matches a link, such as "7"`},
		{village.xml(), "time,70\n1,30\n", "[20][20][10][10][][]"},
	} {
		n := mustRead(t, &netfile.Options{Measured: list("time")}, c.links)
		f, err := observed.Read("o", strings.NewReader(c.table), nil)
		if err != nil {
			t.Fatal(err)
		}
		table, warnings, err := n.Observations(f)
		got := fmt.Sprint(err)
		if err == nil {
			got = ""
			for link := range n.Links() {
				got += fmt.Sprintf("%.3g", table(link))
			}
			got += fmt.Sprint(warnings)
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("%q: got %s, want %s", c.table, got, c.want)
		}
	}
}
