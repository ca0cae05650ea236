package netfile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

func TestWordsForDirections(t *testing.T) {
	// The values are those of links that are two-way, forward and backward.
	for _, c := range list(
		"oneway no yes -1", "oneway False True reverse", "oneway 0.0 1.0 -1.0", "One_Way  yes -1", "oneway f t -1", "oneway N Y -1",
		"oneway B F T", "oneway B FT TF", "directed 0  -1", "directed FALSE TRUE -1", "two_way yes no -1", "bidirectional 1 0 -1",
		"direction both forward backward", "direction two-way one-way reversed", "Dir 0 1 -1", "dir <-> -> <-", "direction bothDirections inDirection inOppositeDirection",
	) {
		w := strings.Split(c, " ")
		n := mustRead(t, nil, fmt.Sprintf("from,to,t,%s\na,b,1,%s\nb,c,2,%s\nc,d,3,%s\n", w[0], w[1], w[2], w[3]))
		if diff := cmp.Diff(list("1 a>b t=1+0", "1 b>a t=1+0", "2 b>c t=2+0", "3 d>c t=3+0"), describe(n)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c, diff)
		}
	}
}

const pgRouting = "id,source,target,cost,reverse_cost,length\n7,1,2,-1,4,50\n8,2,3,3,2,60\n9,1,3,9,-5,70\n"

var directionReadings = []reading{
	{
		name: "pgRouting", files: list(pgRouting), options: objectives("cost"),
		want: list("1 2>1 cost=4+0 #7", "2 2>3 cost=3+0 #8", "2 3>2 cost=2+0 #8", "3 1>3 cost=9+0 #9"),
	},
	{
		name: "pgRouting's signs hold for other objectives", files: list(pgRouting), options: objectives("length"),
		want: list("1 2>1 length=50+0 #7", "2 2>3 length=60+0 #8", "2 3>2 length=60+0 #8", "3 1>3 length=70+0 #9"),
	},
	{
		name: "pgRouting, directed", files: list(pgRouting), options: &netfile.Options{Directed: true, Objectives: list("cost")},
		want: list("2 2>3 cost=3+0 #8", "3 1>3 cost=9+0 #9"),
	},
	{
		name: "a negative value that is no cost closes nothing", files: list("from,to,climb,reverse_climb\na,b,5,-5\n"),
		want: list("1 a>b climb=5+0", "1 b>a climb=-5+0"),
	},
	{
		name: "Gephi", files: list("Source,Target,Type,Id,Weight\na,b,Undirected,e0,4\nb,c,Directed,e1,3\n"), options: objectives("weight"),
		want: list("1 a>b weight=4+0 #e0", "1 b>a weight=4+0 #e0", "2 b>c weight=3+0 #e1"),
	},
	{name: "kinds of road", files: list("from,to,type,t\na,b,0,4\nb,c,1,3\n"), options: objectives("t"), want: list("1 a>b t=4+0", "2 b>c t=3+0")},
	{
		name: "bearings", files: list("from,to,direction,t\na,b,0,4\nb,c,90,3\n"), options: objectives("t"), want: list("1 a>b t=4+0", "2 b>c t=3+0"),
		warnings: list(`a: column "direction" is not read as the links' direction: "90" on line 3…`),
	},
	{
		name: "a vague name", files: list("from,to,direction,t\na,b,0,4\n"), want: list("1 a>b t=4+0", "1 b>a t=4+0"),
		warnings: list(`a: column "direction" is taken as the links' direction, and makes 1 of 1 two-way; Options.Directed ignores it`),
	},
	{
		name: "a slip", files: list("from,to,oneway,t\na,b,yes,4\nb,c,on,3\n"), want: list("1 a>b t=4+0", "2 b>c t=3+0"),
		warnings: list(`a: links whose "oneway" is not understood are read as one-way: 1, such as "on" on line 3`),
	},
	{
		name: "both directions are listed", files: list("from,to,oneway,t\na,b,no,4\nb,a,no,9\nb,c,no,1\n"),
		want: list("1 a>b t=4+0", "2 b>a t=9+0", "3 b>c t=1+0", "3 c>b t=1+0"),
	},
	{
		name: "parallel roads are not", files: list("from,to,oneway,t\na,b,no,4\nb,a,no,9\nb,c,no,1\nc,d,no,1\n"),
		want: list("1 a>b t=4+0", "1 b>a t=4+0", "2 b>a t=9+0", "2 a>b t=9+0", "3 b>c t=1+0", "3 c>b t=1+0", "4 c>d t=1+0", "4 d>c t=1+0"),
	},
	{
		name: "undirected", files: list("from,to,oneway,t\na,b,no,4\nb,c,-1,9\nc,d,closed,1\n"), options: &netfile.Options{Undirected: true},
		want: list("1 a>b t=4+0", "2 c>b t=9+0"),
	},
	{name: "a two-way loop", files: list("from,to,oneway,t\na,a,no,4\n"), want: list("1 a>a t=4+0")},
	{
		name: "infinite costs", files: list("from,to,t,t_dev,u\na,b,Inf,,\nb,c,1,2,3\nc,d,1,2,∞\n"), want: list("2 b>c t=1+2 u=3+0"),
		warnings: list("a: links with an infinite cost are closed: 2, the first on line 2"),
	},
}

func TestDirections(t *testing.T) { checkReadings(t, directionReadings) }

func TestRoadsListedOnce(t *testing.T) {
	var rows string
	for i := range 20 {
		rows += fmt.Sprintf("%d,%d,1\n", i, i+1)
	}
	for text, twoWay := range map[string]bool{
		"start node,end node,t\n" + rows:             true,
		"node1,node2,t\n" + rows:                     true,
		"start node,end node,t\n" + rows + "5,4,1\n": false,
		"start node,end node,t\n0,1,1\n1,2,1\n":      false,
		"from,to,t\n" + rows:                         false,
		"u,v,t\n" + rows:                             false,
	} {
		n := mustRead(t, nil, text)
		if got := n.Graph.(graph.Directed).HasEdgeFromTo(1, 0); got != twoWay || (n.Warnings != nil) != twoWay {
			t.Errorf("%.30q: two-way is %v, with the warnings %q", text, got, n.Warnings)
		}
	}
}

var costReadings = []reading{
	{name: "seconds to minutes", files: list("from,to,time (min),time_dev (s)\na,b,10,90\nb,c,10,100\n"), want: list("1 a>b time=10+1.5", "2 b>c time=10+1.666667")},
	{name: "an upper end in another unit", files: list("from,to,d [m],d_max [miles]\na,b,1000,1\n"), want: list("1 a>b d=1000+609.344")},
	{name: "wide brackets", files: list("from,to,t（min）,t_dev（％）\na,b,10,20\n"), want: list("1 a>b t=10+2")},
	{name: "percent", files: list("from,to,time,time_dev (%),u,u_dev_pct\na,b,10,20,-0.7,10\n"), want: list("1 a>b time=10+2 u=-0.7+0.07")},
	{name: "percent of a percentage", files: list("from,to,loss (%),loss_dev (%)\na,b,10,20\n"), want: list("1 a>b loss=10+20")},
	{
		name: "units that are not known", files: list("from,to,t (ticks),t_dev (beats)\na,b,1,2\n"), want: list("1 a>b t=1+2"),
		warnings: list(`a: column "t_dev" is in "beats", and is taken to be in the same unit as "t"`),
	},
	{
		name: "columns that are no costs", files: list("Unnamed: 0,OBJECTID,fid,osmid,key,from,to,lanes,maxspeed,t\n0,1,2,3,4,a,b,5,6,7\n"), want: list("1 a>b t=7+0 #3"),
	},
	{
		name: "any column can be named", files: list("from,to,lanes,oneway,speed_max\na,b,5,1,7\n"), options: objectives("lanes", "oneway", "speed_max"),
		want: list("1 a>b lanes=5+0 oneway=1+0 speed_max=7+0"),
	},
	{
		name: "a width is all there is", files: list("from,to,width,id\na,b,3,7\n"), want: list("1 a>b width=3+0 #7"),
		warnings: list(`a: no column has the name of a cost, so the objectives are "width"`),
	},
	{name: "costs to be measured", files: list("from,to\na,b\n"), options: &netfile.Options{Measured: list("Time")}, want: list("1 a>b time=NaN+0")},
	{
		name: "some are known", files: list("from,to,t,t_dev,u\na,b,,,1\nb,c,4,2,3\n"), options: &netfile.Options{Objectives: list("u"), Measured: list("t")},
		want: list("1 a>b u=1+0 t=NaN+0", "2 b>c u=3+0 t=4+2"),
	},
	{name: "a deviation makes a cost", files: list("from,to,lanes,lanes_dev\na,b,5,1\n"), want: list("1 a>b lanes=5+1")},
	{name: "and so does maximising", files: list("from,to,capacity\na,b,5\n"), options: &netfile.Options{Maximize: list("capacity")}, want: list("1 a>b capacity=5+0")},
	{
		name: "a missing value", files: list("from,to,t\na,b,5\nb,c,-9999\n"), want: list("1 a>b t=5+0", "2 b>c t=-9999+0"),
		warnings: list(`a: "t" is -9999 from "b" to "c", which is likely a missing value (1 in all)…`),
	},
	{name: "no missing value", files: list("from,to,t\na,b,5\nb,c,-99\nc,d,-80\n"), want: list("1 a>b t=5+0", "2 b>c t=-99+0", "3 c>d t=-80+0")},
}

func TestCosts(t *testing.T) { checkReadings(t, costReadings) }

func TestWhatIsACost(t *testing.T) {
	for names, isCost := range map[string]bool{
		"speedKph,SPEED_KMH,Avg Speed,free_speed,freeFlowSpeed,FFSpeed,speed_limit_mph,spd,v (km/h),kmh,max-speed,Geschwindigkeit,speed_ab":      false,
		"lanes,NumLanes,lane_count,n_lanes,NUMBER_OF_LANES,toll_lanes,lanes:forward,permlanes":                                                   false,
		"ref_volume,AADT,aadt_2019,Flow,trafficVolume,obs_vol,q (veh/h),DTV,AB_Flow":                                                             false,
		"linkID,OBJECTID_1,osmId,SegmentID,road_no,fromNode,u_original,TAZ_ID,ID2,capacity,row_width,maxweight":                                  false,
		"VDF_fftt,free_flow_time,FreeFlowTime,travelTime,distanceMeters,traffic_delay,speed_bumps,time_at_speed,acid,grid,lane_changes,toll,co2": true,
	} {
		for name := range strings.SplitSeq(names, ",") {
			for _, ends := range list("from,to", "a_node,b_node") {
				n := mustRead(t, nil, ends+",t,"+name+"\na,b,1,2\n")
				if got := len(n.Objectives) == 2; got != isCost || len(n.Objectives)+len(n.Unused) != 2 {
					t.Errorf("%s beside %s: %d objectives, and %q unused", name, ends, len(n.Objectives), n.Unused)
				}
			}
		}
	}
}

const (
	gmnsLinks = "link_id,from_node_id,to_node_id,directed,geometry_id,geometry,dir_flag,length,toll,lanes\n" +
		"L1,1,2,0,,\"LINESTRING (9 9, 5 1, 0 0)\",-1,0.5,,2\nL2,2,3,,g,,1,0.25,3,2\n"
	aequilibrae = "link_id,a_node,b_node,direction,modes,time_ab,time_ba,time_dev\n5,1,2,0,c,3,4,1\n6,2,3,1,c,5,,1\n7,3,4,-1,c,,6,2\n"
	unmeasured  = "link_id,from_node_id,to_node_id,length\n5,1,2,10\n6,2,3,\n"
	notApplied  = `a: column "modes" is not applied…`
)

var exportReadings = []reading{
	{
		name: "GMNS", files: list(gmnsLinks), want: list("1 1>2 length=0.5+0 #L1", "1 2>1 length=0.5+0 #L1", "2 2>3 length=0.25+0 #L2"),
		warnings: list(`a: columns in which some links have no number are ignored: "toll"`),
	},
	{
		name: "AequilibraE", files: list(aequilibrae), options: objectives("time"), warnings: list(notApplied),
		want: list("1 1>2 time=3+1 #5", "1 2>1 time=4+1 #5", "2 2>3 time=5+1 #6", "3 4>3 time=6+2 #7"),
	},
	{
		name: "OSMnx", options: objectives("length"),
		files: list("u,v,key,osmid,oneway,lanes,length\n1,2,0,\"[7, 8]\",False,\"['1', '2']\",5\n2,1,0,\"[7, 8]\",False,,6\n2,3,0,9,False,1,7\n"),
		want:  list("1 1>2 length=5+0 #[7, 8]", "2 2>1 length=6+0 #[7, 8]", "3 2>3 length=7+0 #9"),
	},
	{
		name: "lines in WKT", files: list("WKT,t\n\"LINESTRING (0 0,3 4,6 8)\",10\n\"MULTILINESTRING Z ((3 4 1,3 9 1))\",1\n"),
		want: list("1 0,0>3,4 length=5+0 t=5+0", "1 3,4>0,0 length=5+0 t=5+0", "2 3,4>6,8 length=5+0 t=5+0", "2 6,8>3,4 length=5+0 t=5+0",
			"3 3,4>3,9 length=5+0 t=1+0", "3 3,9>3,4 length=5+0 t=1+0"),
		warnings: list("a: the coordinates are taken as planar…"),
	},
	{name: "length from WKT", files: list("u,v,geom\na,b,\"SRID=4326;LINESTRING(8 50,8 50.001)\"\n"), options: objectives("length"), want: list("1 a>b length=111.195+0")},
	{
		name: "GMNS without some lengths", files: list(unmeasured, "node_id,x_coord,y_coord\n1,0,0\n2,3,4\n3,3,11\n"), options: objectives("length"),
		want:     list("1 1>2 length=10+0 #5", "2 2>3 length=14+0 #6"),
		warnings: list("a: links without a length are measured from their coordinates, in the unit of the others: 1"),
	},
	{
		name: "GMNS without any", files: list(strings.Replace(unmeasured, "10", "", 1), "id,lon,lat\n1,8,50\n2,8,50.001\n3,8,50.003\n"), options: objectives("length"),
		want:     list("1 1>2 length=111.195+0 #5", "2 2>3 length=222.39+0 #6"),
		warnings: list("a: links without a length are measured from their coordinates, in metres: 2"),
	},
	{
		name: "undirected OSMnx", files: list("u,v,osmid,oneway,length,from,to\n1,2,9,True,5,2,1\n"), want: list("1 2>1 length=5+0 #9"),
	},
	{
		name: "osm2pgrouting", files: list("source,target,source_osm,cost,reverse_cost,priority\n1,2,77,5,-5,1\n"), want: list("1 1>2 cost=5+0"),
	},
	{name: "length from WKB", files: list("u,v,geom\na,b," + wkbLine + "\n"), options: &netfile.Options{Coordinates: netfile.Planar}, want: list("1 a>b length=5+0"),
		warnings: list("a: the coordinates are taken as planar…"),
	},
	{name: "spaces", files: list("u v weight\n1 2 3.5\n"), want: list("1 1>2 weight=3.5+0")},
	{name: "links with a midpoint", files: list("id,u,v,x,y,t\n5,a,b,1,2,3\n"), options: objectives("t"), want: list("1 a>b t=3+0 #5")},
}

func TestExports(t *testing.T) { checkReadings(t, exportReadings) }

func TestNamesOfEnds(t *testing.T) {
	for _, header := range list("u,v", "start node,end node", "Start_Node,End_Node", "init_node,term_node", "FromNodeId,ToNodeId", "A,B", "FNODE_,TNODE_",
		"origin,destination", "src,dst", "tail,head", "from_node_,to_node_id", "node_a,node_b", "i,j", "O,D", "source_id,target_id") {
		if got := describe(mustRead(t, nil, "t,"+header+"\n5,x,y\n")); !slices.Equal(got, list("1 x>y t=5+0")) {
			t.Errorf("%s gives %q", header, got)
		}
	}
}

func TestShapesRunAlongTheirLinks(t *testing.T) {
	const geometry, nodes = "geometry_id,geometry\ng,\"LINESTRING (20 20, 15 9, 9 9)\"\n", "node_id,x_coord,y_coord\n1,0,0\n2,9,9\n3,20,20\n"
	want := list("0 0,5 1,9 9", "9 9,5 1,0 0", "9 9,15 9,20 20")
	for _, files := range [][]string{{gmnsLinks, geometry}, {nodes, geometry, strings.Replace(gmnsLinks, "-1", "", 1)}} {
		if diff := cmp.Diff(want, shapes(mustRead(t, nil, files...))); diff != "" {
			t.Errorf("%d files (-want +got):\n%s", len(files), diff)
		}
	}
	n := mustRead(t, objectives("t"), "u,v,t,geometry\n1,2,1,\"LINESTRING (500000 9, 500001 9)\"\n", "id,lon,lat\n1,3,4\n2,5,6\n")
	if got := shapes(n); got[0] != "3 4,5 6" || len(n.Warnings) != 1 {
		t.Errorf("projected geometry between nodes in degrees gives %q and the warnings %q", got, n.Warnings)
	}
}

var mappedReadings = []reading{
	{name: "by name", files: list("Von;Nach;Zeit\na;b;5\n"), options: columns("from=von", "to=Nach"), want: list("1 a>b zeit=5+0")},
	{name: "by position", files: list("p,q,r\na,b,5\n"), options: columns("from=2", "to=1", "t=3"), want: list("1 b>a t=5+0")},
	{name: "swapped", files: list("from,to,t\na,b,5\n"), options: columns("from=to", "to=from"), want: list("1 b>a t=5+0")},
	{name: "no header", files: list("a,b,5,1\nb,c,6,2\n"), options: columns("from=1", "to=2", "t=3", "t_dev=4"), want: list("1 a>b t=5+1", "2 b>c t=6+2")},
	{name: "no header, and spaces", files: list("1 2 5\n2 3 6\n"), options: columns("from=1", "to=2"), want: list("1 1>2 column3=5+0", "2 2>3 column3=6+0")},
	{
		name: "below a title, after the nodes", files: list("node,x,y\na,1,2\nb,3,4\n", "Roads, 2025\np,q,r\na,b,5\n"), options: columns("from=1", "to=2"),
		want: list("1 a>b r=5+0"), warnings: list("b: the text above the header on line 2 is ignored"),
	},
	{
		name: "direction, ID and deviation", files: list("link_id,from,to,oneway,ok,no,t (min),jam (s)\n1,a,b,yes,n,K7,5,30\n"),
		options: &netfile.Options{Objectives: list("t"), Columns: columns("direction=ok", "id=no", "t_dev=jam").Columns},
		want:    list("1 a>b t=5+0.5 #K7", "1 b>a t=5+0.5 #K7"),
	},
	{name: "nodes", files: list(twoNodes, "k,e,n2\n1,5,6\n2,7,8\n"), options: columns("node=k", "x=e", "y=n2"), want: list("1 1>2 t=5+0")},
}

func TestMappedColumns(t *testing.T) { checkReadings(t, mappedReadings) }

var columnRefusals = []refusal{
	{list("from,to,t (min),t_dev (km)\na,b,1,2\n"), nil, `a, column "t_dev": it is in "km", which cannot be converted to the "min" of "t"`},
	{list("from,to,t,t_max (%)\na,b,1,120\n"), nil, `a, column "t_max": an upper end in percent is ambiguous`},
	{list(strings.Replace(aequilibrae, "3,4,1", "3,,1", 1)), objectives("time"), `a, line 2, column "time_ba": the cell is empty`},
	{list(unmeasured), objectives("length"), `a, line 3, column "length": the link has no length; add the file of nodes`},
	{list(unmeasured + "7,3,4,x\n"), objectives("length"), `a, line 4, column "length": "x" is not a number`},
	{list("u,v,key\n1,2,0\n"), nil, `a: no column holds costs; Options.Objectives can name any of "key"`},
	{list("u,v,wkt\na,b,\"LINESTRING (0 0,1 1)\"\nb,c,\n"), objectives("length"), "a, line 3: there is no well-formed line to measure"},
	{list("von,nach,t\na,b,5\n"), columns("from=von", "to=nahc"), `a: there is no column "nahc" to take as "to"; did you mean "nach"?`},
	{list(cleanCSV), columns("toll_dev=tol"), `a: there is no column "tol" to take as "toll_dev"`},
	{list(cleanCSV), columns("id=9"), `a: there is no column "9" to take as "id"`},
	{list(cleanCSV), columns("x=east"), `a: there is no column "east" to take as "x"`},
	{list(cleanCSV), columns("from=1", "to=1"), `Options.Columns names "to" or "1" twice`},
	{list(tntpNet), columns("from=init_node"), `a: there is no column "init_node"`},
	{list(cleanCSV), &netfile.Options{Directed: true, Undirected: true}, "links cannot be both"},
	{list(cleanCSV), &netfile.Options{Hazmat: true}, "a: Options.Hazmat needs the tags"},
}

func TestColumnRefusals(t *testing.T) { checkRefusals(t, columnRefusals) }
