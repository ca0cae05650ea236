package main

const help = `Usage: robustroute -from A [-to B] -gamma 5[,20...] [flags] FILE...

Finds the routes that are best in their worst case, in which up to Γ links turn
out worse than usual at once. The FILEs are a CSV of links (from, to, NAME and
NAME_dev, or as GMNS, AequilibraE, OSMnx or pgRouting write it), OpenStreetMap XML
or PBF, GeoJSON, GraphML, TNTP or DIMACS, and optionally coordinates (node, x, y).
They may be packed with gzip or bzip2; - is standard input.

Examples (the town is in examples/robustroute/sample):
  robustroute -from Depot -to Plant -gamma 2 town.csv
  robustroute -from Depot -to Plant -gamma 2 -plot town.png town.csv town-nodes.csv
  robustroute -from Depot -to Plant -risk 10% -limit time=45 -choose knee town.csv
  robustroute -from Depot -to Plant -sweep 0,1,2,4 town.csv
  robustroute -from Depot -gamma time=2.5,people=1 -output all.csv town.csv

From last year's travel times, tested on this year's:
  robustroute -from Home -to Work -risk 5% -observations time=2018.csv \
      -backtest time=2019.csv commute.csv

On a map:
  robustroute -from 7.413,43.729 -to 7.436,43.748 -gamma 5 -objectives time \
      -population buildings -plot routes.png monaco.osm.pbf

VALUES is one number for all objectives (5), one for each (5,20), or numbers for
some by name (time=5). A SHARE is written 0.01 or 1%.

Trip (a PLACE is a node's name, or lon,lat):
  -from PLACE         where routes start
  -to PLACE           where they end (default: every other node)
  -or-from PLACE      a further start, for whichever is best; it may repeat
  -or-to PLACE        a further end, likewise
  -via PLACE          a place to pass; repeat it for more, in order
  -pairs FILE         instead of -from and -to, a table with many of them
  -close IDS          links that are closed, such as 17,18
  -close-area AREA    lon,lat,metres, or lon,lat,lon,lat, or a polygon in WKT

Network:
  -objectives NAMES   which to use, such as time,toll (default: all costs)
  -maximize NAMES     those in which more is better
  -undirected         let each link be used both ways
  -directed           let each link be used only as listed, whatever the file says
  -columns PAIRS      which column is what, by name or position, such as
                      from=1,to=2,direction=dir,id=no,time_dev=delay
  -coordinates KIND   degrees or planar, if the files do not tell
  -read-memory SIZE   stop reading at this much (default: a third of what is free)
  -resolution VALUES  round costs to a power of ten, such as 0.01

Maps (length is in metres and time in seconds):
  -vehicle SIZES      a lorry, in tonnes and metres; any may be left out:
                      weight=26,axle=11.5,height=3.6,width=2.55,length=10
  -hazmat             avoid the roads and tunnels that ban dangerous goods
  -tunnel-code CODE   that of the load, such as D/E (default: the strictest)
  -ignore-turns       do not follow turn restrictions
  -ignore-tags        use every line of a table, GeoJSON or GraphML, even a path
  -population FILE    add the objective exposure: the people near each link, from
                      points (lon, lat, population), or "buildings" for the map's
  -radius METRES      how near that is (default: 200)

Uncertainty:
  -gamma VALUES       Γ: how many links may deviate at once, such as 3, 2.5 or inf
  -risk VALUES        instead, find a Γ whose worst case is exceeded at most this
                      often: in the -observations, or without any, if links vary
                      independently and symmetrically
  -observations NAME=FILE  fit the costs of an objective to a table with a row for
                      each time and a column for each link ID, or id,time,value
  -backtest NAME=FILE  tell how often each worst case is exceeded in such a table
  -sweep NUMBERS      instead, show what each of these Γ costs
  -deviation SHARE    the deviation of costs for which the files give none
  -cap VALUES         the most that a route's deviations add up to

Routes:
  -limit VALUES       the worst value that is acceptable
  -limit-only NAMES   objectives that must only keep their -limit, as in "the
                      fastest route with a risk of at most 5"
  -epsilon SHARE      fewer routes, sooner: within this share of every exact one
  -choose RULE        keep only: knee, ideal, weights:VALUES or spread:COUNT

Search:
  -algorithm NAME     auto (default), lsa, dsa, lsa-classic or dsa-classic
  -workers COUNT      how many cores to use (default: all)
  -timeout DURATION   stop after this long, such as 30s, and print what was found
  -memory SIZE        stop at this much memory, such as 500MB (default: 2GiB)

Output:
  -format NAME        table, csv, json or geojson (default: by -output, or table)
  -output FILE        write there instead, and only if the answer is complete
  -plot FILE          draw the routes or the sweep, as .png or .svg
  -stream             print each route as soon as it is proven

Exit status: 0 complete, 1 failed, 2 wrong usage, 3 incomplete, 4 no route.
`
