#include "read_bytes.h"

#define MARKET "%%MatrixMarket matrix "

typedef struct {
    const char *text, *format;
    unsigned sites, edges;
    double total;
} reading;

static void check_readings(const reading *cases, size_t count, bool told, bool drop_isolated,
                           const char *doubt)
{
    for (const reading *c = cases; c < cases + count; c++) {
        const result read = read_bytes(c->text, strlen(c->text), told ? c->format : NULL, drop_isolated);
        const fh_couplings *got = read.couplings;
        if (!got || got->sites != c->sites || got->count != c->edges || fh_couplings_total(got) != c->total ||
            strcmp(read.reading.format, c->format) != 0 ||
            (doubt ? !strstr(read.reading.doubt[0], doubt) : read.reading.doubts > 0))
            fail_msg("%s\ngave %s%s", c->text, read.status.message, read.reading.doubt[0]);
        free(read.couplings);
    }
}

TEST(each_variant_of_a_format_gives_its_graph)
{
    static const reading cases[] = {
        {"1 2\n2 3\n1 9 0\n", "edges", 9, 2, 2},
        {"i j J\n1 2\n2 3\n", "edges", 3, 2, 2},
        {"J = 1\n1 2 3\n2 3 4\n", "edges", 3, 2, 7},
        {"Edges by type\n1 2 3\n2 3 4\n", "edges", 3, 2, 7},
        {"i j J remark\n1 2 0,5 weak, by hand\n2 3 2\n", "edges", 3, 2, 2.5},
        {",,J,i,j\n,,3,1,2\n,,4,2,3\n", "edges", 3, 2, 7},
        {"J\t\ti\t\tj\n3\t\t1\t\t2\n", "edges", 2, 1, 3},
        {"\ti\tj\tJ\tremark\n\t1\t2\t3\tvery weak\n\t2\t3\t4\n", "edges", 3, 2, 7},
        {"i j\n3 2\n1 2\n1 3\n", "edges", 3, 3, 3},
        {"Sample 3 of 12\n,0,1,2\n,1,2,4\n", "edges", 3, 2, 6},
        {"J (meV),site 1,site 2\nmeV,-,-\n3,1,2\n", "edges", 2, 1, 3},
        {"# weight source target\n3 1 2\n", "edges", 2, 1, 3},
        {"j,source,target\n3,1,2\n", "edges", 2, 1, 3},
        {"id,a,b\n7,1,2\n9,2,3\n", "edges", 3, 2, 2},
        {"Source,Target,Type,Id,Label,timeset,Weight\n1,2,Undirected,0,,,2.5\n", "edges", 2, 1, 2.5},
        {"source\ttarget\tid\tweight\tyear\n1\t2\t\t2.5\t1999\n", "edges", 2, 1, 2.5},
        {"New York,Boston,2\nBoston,\"Washington, DC\",3\n", "edges", 3, 2, 5},
        {"α β\nβ γ\nγ Na\n", "edges", 4, 3, 3},
        {"\xe9 \xe8\n\xe8 \xea\n", "edges", 3, 2, 2},
        {"from,to,J\nR&amp;D,b,2\n", "edges", 2, 1, 2},
        {"node1 node2\nnode2 node3\n", "edges", 3, 2, 2},
        {"g h\nh i\ni j\nj k\n", "edges", 5, 4, 4},
        {"from|to\nC#|F#\nF#|http://a\n", "edges", 3, 2, 2},
        {"\tsource\ttarget\n0\t3\t4\n1\t4\t1\n", "indexed", 4, 2, 2},
        {",0,1,2\n0,1,2,0.5\n1,2,3,2\n", "indexed", 3, 2, 2.5},
        {"\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"4\",\"b\",\"c\"\n", "indexed", 3, 2, 2},
        {"\t0\t1\t2\n0\t1\t2\t0.5\n1\t2\t3\t1.5\n", "indexed", 3, 2, 2},
        {" 0 1\n0 3 4\n2 4 1\n", "indexed", 4, 2, 2},
        {" source target\n0 1 2\n3 2 3\n", "indexed", 3, 2, 2},
        {" My graph\n1 2 3\n2 3 4\n", "edges", 3, 2, 7},
        {"graph\n1 2 3\n2 3 4\n", "edges", 3, 2, 7},
        {"# across\n1 2\n# down\n2 3\n", "edges", 3, 2, 2},
        {"V1 V2\n1 2 3\n4 3 4\n", "indexed", 4, 2, 2},
        {"\"V1\" \"V2\"\n\"1\" \"2\" \"3\"\n\"2\" \"3\" \"4\"\n", "indexed", 4, 2, 2},
        {"\"1\" \"2\" \"3\"\n\"1\" 0 1 2\n\"2\" 1 0 0\n\"3\" 2 0 0\n", "matrix", 3, 2, 3},
        {"1 2 3 4\n1 0 1 0 1\n2 1 0 1 0\n3 0 1 0 1\n4 1 0 1 0\n", "matrix", 4, 4, 4},
        {"% sym positive\n% 4 3 3\n1 2\n2 1\n2 3\n1 3\n", "konect", 3, 3, 4},
        {"% sym positive\n% 3 3 3\n1 2 2\n2 3 1\n1 3 1\n", "konect", 3, 3, 4},
        {"% bip multiposweighted\n1 1 2\n1 1 0.5\n", "konect", 2, 1, 2.5},
        {"% asym unweighted\n1 2\n2 1\n", "konect", 2, 1, 1},
        {"site right down\n0 1 2\n1 -1 3\n2 3 -1\n3 -1 -1\n", "neighbours", 4, 4, 4},
        {"0 0.5 2\n0 0 1\n0 0 0\n", "matrix", 3, 3, 3.5},
        {";A;B;C\nA;0;1;0\nB;1;0;2\nC;0;2;0\n", "matrix", 3, 2, 3},
        {",0,1,2\n0,0,1.5,0\n1,1.5,0,2\n2,0,2,0\n", "matrix", 3, 2, 3.5},
        {"0,1,2,3\n0,1,0,0\n1,0,2,0\n0,2,0,0\n0,0,0,0\n", "matrix", 4, 2, 3},
        {MARKET "array integer symmetric\n3 3\n0\n1\n2\n0\n4\n0\n", "matrix-market", 3, 3, 7},
        {"*Vertices 5 2\n*Matrix\n1 0 2\n0 4 0\n*Partition x\n*Vertices 5\n1\n", "pajek", 5, 3, 7},
        {"p tw 4 2\n1 2\n2 3\n", "dimacs", 4, 2, 2},
        {"4 2\n3\n\n1 4\n3\n", "metis", 4, 2, 2},
        {"4 4 2\n1 2 3\n2 3 4\n", "gset", 4, 2, 7},
        {"% bip posweighted\n1 1 2\n2 1 3\n", "konect", 3, 2, 5},
        {"# Nodes: 5 Edges: 2\n0 1\n1 4\n", "snap", 5, 2, 2},
        {"# Nodes: 3 Edges: 2\n5 116374117927631468606\n5 116374117927631468607\n", "snap", 3, 2, 2},
        {"(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "networkx", 3, 2, 2},
        {"a b {'id': 4, 'weight': np.float64(2.5)}\n", "networkx", 2, 1, 2.5}};
    check_readings(cases, FH_COUNT(cases), false, false, NULL);
}

TEST(a_given_format_settles_a_doubt)
{
    static const reading cases[] = {
        {"3 2\n1 2\n1 3\n", "edges", 3, 3, 3},       {"3 2\n1 2\n1 3\n", "gset", 3, 2, 2},
        {"A,B,2\nB,7,3\n7,8,1\n", "named", 4, 3, 6}, {"1 2 1999 5\n2 3 2004 6\n", "pairs", 3, 2, 2},
        {"0,1,2,3\n1,2,3,4\n", "indexed", 3, 2, 7},  {"5 1 2\n4 2 3\n", "strength-first", 3, 2, 9},
        {"a b c\nb c\nd\n", "neighbours", 4, 3, 3},  {"0 1 {'flow': 2}\n", "networkx", 2, 1, 1}};
    check_readings(cases, FH_COUNT(cases), true, false, NULL);
}

TEST(isolated_sites_can_be_dropped)
{
    static const reading cases[] = {{"3 17\n17 9000000000\n", "edges", 3, 2, 2},
                                    {"*Vertices 8\n*Edges\n2 5\n", "pajek", 2, 1, 1},
                                    {"# Nodes: 4 Edges: 1\n10 20\n", "snap", 2, 1, 1}};
    check_readings(cases, FH_COUNT(cases), false, true, NULL);
}

TEST(a_less_likely_reading_is_named)
{
    static const reading cases[] = {{"from,to,distance\n1,2,3\n", "edges", 2, 1, 3},
                                    {"1 2 1\n1 3 2\n1 4 3\n2 3 4\n2 4 5\n", "edges", 4, 5, 15},
                                    {"a;b;c;d\nb;c\nc;d\n", "edges", 3, 2, 2},
                                    {"0,1\n1,2\n2,3\n3,1\n", "edges", 4, 4, 4},
                                    {"0 1 2\n0 2 0.5\n2 3 1.5\n3 0 1.0\n", "edges", 4, 4, 5},
                                    {"from to\n1 2 3\n3 4 1\n4 5 1\n7 6 2\n", "edges", 7, 4, 7},
                                    {"A B 2\n7 8 3\n", "edges", 8, 1, 3},
                                    {"4 5\n1 2\n2 3\n3 4\n", "edges", 5, 4, 4},
                                    {"Gene,Partner\nA,B\nB,C\n", "edges", 5, 3, 3}};
    check_readings(cases, FH_COUNT(cases), false, false, "read");
}

TEST(a_fault_is_refused_with_its_place_and_cause)
{
    static const char *const cases[][3] = {
        {"# graph\n2 2 1\n", "line 2", "itself"},
        {"1 2 1\n\n2 3 nan\n", "line 3", "not finite"},
        {"1 2 inf\n", "line 1", "not finite"},
        {"# graph\n2 2 1\n", "itself", "--drop-loops"},
        {"# Nodes: 5 Edges: 2\n0 1\n1 2\n", "declares 5 sites", "--drop-isolated"},
        {"Creator \"igraph\"\ngraph\n[\n  node\n", "does not read", "GML"},
        {"graph [\n node [ id 0 ]\n]\n", "does not read", "GML"},
        {"// a ring\nstrict digraph G {\n 0 -> 1;\n}\n", "does not read", "DOT"},
        {"DL n=3\nformat = edgelist1\ndata:\n1 2\n", "does not read", "UCINET"},
        {"dl\nN=3\ndata:\n1 2\n", "does not read", "UCINET"},
        {"# 0\n1 2\n5 3\n# 1\n2 1\n", "does not read", "LGL"},
        {"# a\nb\nc\n# b\nc\n", "does not read", "LGL"},
        {"0 2\n1 {'weight': 2}\n5 {}\n", "does not read", "multiline"},
        {"1 2 1\n2 3 1\n2 1 1.000001\n", "line 3", "in line 1"},
        {"1 2.5 1\n", "line 1", "whole numbers"},
        {"1 2 1 4\n", "line 1", "two or three"},
        {"1,2,1\n2,,1\n", "line 2", "missing"},
        {",2,1\n2,3,1\n", "line 1", "missing"},
        {"1 2 1\n2 x 1\n", "line 2", "numbers"},
        {"1 2 O.5\n2 3 1\n", "line 1", "numbers"},
        {"1,2,#DIV/0!\n2,3,1\n", "line 1", "numbers"},
        {"1,2,about 0.5\n2,3,1\n", "line 1", "numbers"},
        {"n/a 2\n2 3\n", "line 1", "numbers"},
        {"1;2;0.5\n2;3;1,500\n", "line 2", "points and commas"},
        {"1 99999999 1\n", "line 1", "--drop-isolated"},
        {"", "has no", "rows"},
        {"i j J\n", "has no", "rows"},
        {"PK\3\4", "zip", "CSV"},
        {"1 2\n2 3 0.5\n", "line 1", "J is missing"},
        {"K,site_a,site_b\n,1,2\n5,2,3\n", "line 2", "J is missing"},
        {"K,site_a,site_b\nn/a,1,2\n5,2,3\n", "line 2", "numbers"},
        {"Source,Target,Id\nabout 1,2,1\n2,3,2\n", "line 2", "numbers"},
        {",source,target\n", "has no", "rows"},
        {",source,target\n0,3,\n1,4,\n", "line 2", "missing"},
        {"a b\nb c 0.5\n", "line 1", "J is missing"},
        {"0 1 {'weight': 2}\n1 2 {}\n", "line 2", "J is missing"},
        {"Source,Target,Color,Weight\n1,2,#f00,3\n", "line 2", "J is missing"},
        {"0,1,2,0\n1,0,,1\n2,1,0,1\n0,1,1,0\n", "line 2", "J is missing"},
        {"source,target\nA,B\nB,7\n7,8\n", "line 3", "format named"},
        {"i,j,J,weight\n1,2,3,4\n", "'J'", "'weight'"},
        {"Source,Target,Id,score\n1,2,0,4\n", "'score'", "format pairs"},
        {"0 1 {'flow': 2}\n", "'flow'", "format networkx"},
        {"3 2\n1 2\n1 3\n", "format edges: 3 sites, 3 edges", "format gset: 3 sites, 2 edges"},
        {"1 4 2\n2 1 3\n3 2 4\n4 3 1\n", "format edges", "format neighbours"},
        {"X,from,to\n1,3,4\n2,4,5\n3,5,1\n", "count the rows", "strength-first or indexed"},
        {"K a b\n5 1 2\n4 2 3\n", "format edges", "format strength-first"},
        {"0 2\n2 0\n", "format edges", "format matrix"},
        {"3 3\n1 2 1\n2 3 1\n", "line 1 declares 3 edges", "has 2"},
        {"4 6\n1 2\n2 3\n3 4\n", "line 1 declares 6 edges", "has 3"},
        {"3 3\n2\n1 3\n2\n", "line 1 declares 3 edges", "has 2"},
        {"5 4\n2 5\n1 3\n2 4\n3 5\n1 4\n", "format metis", "declares 4 edges"},
        {"4 2\n2\n1 3\n2\n", "after 3 sites", "declares 4"},
        {"3 2\n2\n1 3\n1\n", "line 4", "other way round"},
        {"p edge 3 3\ne 1 2\n", "line 1 declares 3 edges", "has 1"},
        {"p edge 3 1\ne 1 4\n", "line 2", "in the header"},
        {"p edge 99999999 1\n", "line 1", "limit"},
        {"p edge 9 100000001\n", "line 1", "limit"},
        {"# Nodes: 4 Edges: 2\n3 17\n17 28\n", "declares 4 sites", "only 3"},
        {"% bip unweighted\n% 1 2 2\n3 1\n", "line 3", "the first has 2"},
        {"*Vertices 3\n*Edges\n0 1\n", "line 3", "from 1"},
        {"*Vertices 3\n*Matrix\n0 1 1\n", "line 3", "lacks 2 rows"},
        {MARKET "coordinate real symmetric\n3 3 2\n2 1 1\n", "line 2 declares 2 edges", "has 1"},
        {MARKET "coordinate real general\n3 4 1\n2 1 1\n", "line 2", "square"},
        {MARKET "coordinate complex hermitian\n3 3 1\n2 1 1 0\n", "line 1", "real"},
        {MARKET "array real general\n2 2\n0\n1\n1\n", "line 5", "ends in column 2"},
        {"0 1 0 0\n1 0 1 0\n0 0 0 1\n0 0 1 0\n", "line 2", "symmetric"},
        {"0 1 0 0\n1 0 1 0\n0 1 0 0\n", "4 columns", "not 3"},
        {",A,B,C\nB,0,1,0\nA,1,0,2\nC,0,2,0\n", "line 2", "label"}};
    for (size_t n = 0; n < FH_COUNT(cases); n++) {
        const result read = read_bytes(cases[n][0], strlen(cases[n][0]), NULL, false);
        if (read.couplings || read.status.code != FH_BAD_INPUT || !strstr(read.status.message, cases[n][1]) ||
            !strstr(read.status.message, cases[n][2]))
            fail_msg("%s\ngave: %s", cases[n][0], read.status.message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_variant_of_a_format_gives_its_graph),
                                       cmocka_unit_test(a_given_format_settles_a_doubt),
                                       cmocka_unit_test(isolated_sites_can_be_dropped),
                                       cmocka_unit_test(a_less_likely_reading_is_named),
                                       cmocka_unit_test(a_fault_is_refused_with_its_place_and_cause)};
    return cmocka_run_group_tests_name("coupling files", tests, NULL, NULL);
}
