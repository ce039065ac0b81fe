// One small graph in every form, and every kind of fault.
#include <gtest/gtest.h>

#include <filesystem>
#include <set>

#include "io/bytes/decode.hpp"
#include "io/formats/all_formats.hpp"

namespace modcsa {
namespace {

using namespace std::string_literals;

/// "a-b:2 b-c:1", with each edge's names, and the edges, in order.
std::string edges_of(const std::string& text, const ReadOptions& options = {}, const std::string& path = "") {
  const Graph graph = io::parse_graph(text, path, options).graph;
  std::set<std::string> edges;
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    std::string one = graph.name(graph.edges()[index].source);
    std::string other = graph.name(graph.edges()[index].target);
    if (!graph.directed() && other < one) std::swap(one, other);
    edges.insert(fmt::format("{}-{}:{}", one, other, graph.weight(index)));
  }
  return fmt::format("{}", fmt::join(edges, " "));
}

std::string refusal_of(const std::string& text, const ReadOptions& options = {},
                       const std::string& path = "") {
  try {
    return "read as " + edges_of(text, options, path);
  } catch (const Error& error) {
    return error.what();
  }
}

TEST(Formats, EveryFileGivesTheSameGraph) {
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(MODCSA_TEST_FILES "/graphs")) {
    const std::string text = read_bytes(entry.path());
    std::string with_crlf;
    std::string with_cr;
    std::string utf16 = "\xFF\xFE";
    for (const char c : text) {
      with_crlf += c == '\n' ? "\r\n" : std::string(1, c);
      with_cr += c == '\n' ? '\r' : c;
      utf16 += {c, '\0'};
    }
    for (const std::string& form : {text, with_crlf, with_cr, utf16, "\xEF\xBB\xBF" + text}) {
      EXPECT_EQ(refusal_of(form), "read as 1-2:2 1-3:1 2-3:3 3-4:4") << entry.path();
    }
    ++files;
  }
  EXPECT_GE(files, 15);
}

TEST(Formats, EachRowOfTheTableReadsItsExample) {
  for (const io::Format& format : io::all_formats()) {
    const std::string name(format.name);
    if (format.binary) {
      EXPECT_EQ(refusal_of(read_bytes(MODCSA_TEST_FILES "/binary/graph." + name)),
                "read as 1-2:2 1-3:1 2-3:3 3-4:4")
          << name;
    } else if (!name.empty()) {
      const std::string read = refusal_of(std::string(format.example), {.format = name});
      EXPECT_TRUE(read == "read as a-b:1 b-c:1" || read == "read as 1-2:1 2-3:1") << name << ": " << read;
    }
  }
}

TEST(Tables, AreAskedAboutWhereEvidenceIsThinAndThenReadAsTold) {
  struct Case {
    std::string text;
    std::string advice;
    ReadOptions options;
    std::string edges;
  };
  const Case cases[] = {
      {"20 7 8\n40 8 9\n60 9 7\n",
       "--source 2 --destination 3",
       {.source = "2", .destination = "3"},
       "7-8:1 7-9:1 8-9:1"},
      {"a likes b\nb hates c\nc likes a\n",
       "--source 1 --destination 3",
       {.source = "1", .destination = "3"},
       "a-b:1 a-c:1 b-c:1"},
      {"0 1 2\n1 1 3\n2 2 3\n3 3 4\n4 4 5\n5 4 6\n6 5 6\n7 6 70\n",
       "--source 2 --destination 3",
       {.source = "2", .destination = "3"},
       "1-2:1 1-3:1 2-3:1 3-4:1 4-5:1 4-6:1 5-6:1 6-70:1"},
      {"1,a,x\n2,a,y\n3,b,y\n4,b,z\n5,c,z\n6,c,w\n7,d,w\n8,d,x\n",
       "--source 2 --destination 3",
       {.source = "2", .destination = "3"},
       "a-x:1 a-y:1 b-y:1 b-z:1 c-w:1 c-z:1 d-w:1 d-x:1"},
      {"Pupil,Pal 1,Pal 2\na,b,c\nb,c,d\nc,d,a\nd,b,c\n",
       "--format adjlist --header yes",
       {.format = "adjlist", .header = true},
       "a-b:1 a-c:1 b-c:1 b-d:1 c-d:1"},
      {"a\t0\nb\t0\nc\t0\nd\t0\ne\t1\nf\t1\ng\t1\nh\t1\n",
       "--format edges",
       {.format = "edges"},
       "0-a:1 0-b:1 0-c:1 0-d:1 1-e:1 1-f:1 1-g:1 1-h:1"},
      {"# hub\na 2\nb 3\n", "--format lgl", {.format = "lgl"}, "a-hub:2 b-hub:3"},
      {"# p,a\nq,x\n# p,b\nq,y\n", "--format lgl", {.format = "lgl"}, "p,a-q,x:1 p,b-q,y:1"},
      {"1 2\n2 3\n3 1\n#\n1 3\n", "--format tgf", {.format = "edges"}, "1-2:1 1-3:1 2-3:1"},
      {"0,1\n7,8\n8,9\n", "--header yes", {.header = true}, "7-8:1 8-9:1"},
      {"author,friend\na,b\nb,c\n", "--header yes", {.header = true}, "a-b:1 b-c:1"},
      {"from,to,weight\na,b,\"1,400\"\n", "--decimal point", {.decimal = "point"}, "a-b:1400"},
      {"from;to;weight\na;b;1.400,5\n", "--decimal comma", {.decimal = "comma"}, "a-b:1400.5"},
      {"from,to\na,b;c\nb,c\n", "--split ';'", {.split = ";"}, "a-b:1 a-c:1 b-c:1"},
      {"p,q,n\na,x,0\na,y,0\na,z,2\nb,x,0\nb,y,0\nb,z,0\nc,x,3\nc,y,0\nc,z,0\n",
       "--weight 'n'",
       {.weight = "n"},
       "a-z:2 c-x:3"},
      {",b,c\na,1,0\nb,0,2\n", "--format matrix", {.format = "matrix"}, "a-b:1 b-c:2"},
      {"1 0 0\n0 0 1\n0 0 0\n0 1 0\n",
       "--format two-mode",
       {.format = "two-mode"},
       "column 1-row 1:1 column 2-row 4:1 column 3-row 2:1"},
      {"Id,Label\n0,a\n1,b\n", "table of nodes", {.format = "edges", .header = true}, "0-a:1 1-b:1"},
      {",a,b\na,0,-1\nb,-1,0\n",
       "or --negatives drop",
       {.graph = {.negatives = Negatives::kSigned}},
       "a-b:-1"},
  };
  for (const auto& [text, advice, options, edges] : cases) {
    EXPECT_NE(refusal_of(text).find(advice), std::string::npos) << text << refusal_of(text);
    EXPECT_EQ(refusal_of(text, options), "read as " + edges) << text;
  }
}

TEST(Tables, AreReadAsPeopleSaveThem) {
  const std::pair<std::string, std::string> cases[] = {
      {"Source,Target\n\"Ng, Ada\",Zo\xC3\xAB\n", "Ng, Ada-Zo\xC3\xAB:1"},
      {"von;nach;Gewicht\na;b;1,5\n", "a-b:1.5"},
      {"1 2 0,5\n2 3 1,5\n", "1-2:0.5 2-3:1.5"},
      {"My survey, 2nd wave\n\nWEIGHT,note,Target,Source\n2,x,b,a\n,,,\n3,y,c,b\n", "a-b:2 b-c:3"},
      {"sep=;\nsource;target\na,1;b\n", "a,1-b:1"},
      {",left,right\n0,a,b\n1,b,c\n2,c,d\n", "a-b:1 b-c:1 c-d:1"},
      {"\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "a-b:1 b-c:1"},
      {"a b {'colour': 'x', 'weight': 2.5}\nb c {}\n", "a-b:2.5 b-c:1"},
      {"007\t7\n7\t4000000000\n", "007-7:1 4000000000-7:1"},
      {"from,to\nis,none\nnone,?\n", "?-none:1 is-none:1"},
      {"from,to\n-1,0\n-2,-1\n", "-1--2:1 -1-0:1"},
      {"Li Wei\tAl Ng\n", "Al Ng-Li Wei:1"},
      {"source,target\n#cats,#dogs\n# a comment\n", "#cats-#dogs:1"},
      {"1 2 friend\n2 3 foe\n", "1-2:1 2-3:1"},
      {"source,target,year\n1,2,1999\n", "1-2:1"},
      {"% bip unweighted\n1 1\n", "left 1-right 1:1"},
      {"1 2\n2 1\n1 2\n7 7\n", "1-2:1 7-7:1"},
      {"1 2 2\n2 1 2\n2 9 1\n9 2 1\n", "1-2:2 2-9:1"},
      {"1 2 2\n2 1 3\n2 9 0\n9 9 1\n", "1-2:5 9-9:1"},
      {"3 4\n1 2\n2 3\n1 3\n3 3\n", "1-2:1 1-3:1 2-3:1 3-3:1"},
      {"a\t%b\n%b\tc\n% a comment\n", "%b-a:1 %b-c:1"},
      {"1 2\n#2 3\n3 4\n", "1-2:1 3-4:1"},
      {"p|a p|b 2\np|b p|c 3\n", "p|a-p|b:2 p|b-p|c:3"},
      {"(0, 0) (0, 1) {}\n", "(0, 0)-(0, 1):1"},
      {"\"V1\",\"V2\",\"V3\"\n\"a\",\"b\",2\n\"c\",NA,NA\n", "a-b:2"},
      {"t,i,j\n20,1,2\n40,2,3\n", "1-2:1 2-3:1"},
      {"name,weight\na (pp) b,2\n", "a-b:2"},
      {"a\tpp\tb\tc\nb\tpd\tc\nc\tpp\td\n", "a-b:1 a-c:1 b-c:1 c-d:1"},
      {"a b c\nb c\nc\n", "a-b:1 a-c:1 b-c:1"},
      {",a,b,c\na,NA,2,0\nb,NA,NA,3\nc,NA,NA,NA\n", "a-b:2 b-c:3"},
      {",a,b\na,1,0.5\nb,0.5000000000000002,0\n", "a-a:1 a-b:0.5000000000000001"},
      {",x,y,z\na,1,0,0\nb,0,2,3\n", "a-x:1 b-y:2 b-z:3"},
      {"from,to\nA\u00A0B,c\nA B,d\n", "A B-c:1 A B-d:1"},
      {"# edges\n1,2\n2,3\n", "1-2:1 2-3:1"},
      {"# source,target\na,b\nb,c\n# source,target\nc,d\n", "a-b:1 b-c:1 c-d:1"},
      {"# first\na;b\n# second\nb;c\n", "a-b:1 b-c:1"},
      {"# 2024\n1 2\n1 3\n", "1-2:1 1-3:1"},
      {"# 0,0\n0,1\n# 0,1\n1,1\n", "0,0-0,1:1 0,1-1,1:1"},
      {"gene1,gene2\na,b\ngene1,gene2\nb,c\n", "a-b:1 b-c:1"},
      {"u;v;weight\n1;2;3\nu;v;weight\n2;3;4\n", "1-2:3 2-3:4"},
      {"u,v,weight\nu,v,2\nv,w,3\n", "u-v:2 v-w:3"},
      {"1 2 5\n2 3 1\n3 4 2\n4 5 3\n5 6 4\n6 7 6\n7 8 7\n8 1 80\n",
       "1-2:5 1-8:80 2-3:1 3-4:2 4-5:3 5-6:4 6-7:6 7-8:7"},
      {"# child parent weight\n1 0 5\n2 0 1\n3 1 2\n4 1 3\n5 2 4\n6 2 6\n7 3 7\n8 3 80\n",
       "0-1:5 0-2:1 1-3:2 1-4:3 2-5:4 2-6:6 3-7:7 3-8:80"},
      {",a,b,c\na,False,True,False\nb,True,False,True\nc,False,True,False\n", "a-b:1 b-c:1"},
      {"Ties, second wave\n,a,b,c,d\na,0,2,0,0\nb,2,0,0,0\nc,0,0,0,3\nd,0,0,3,0\n", "a-b:2 c-d:3"},
      {R"([{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"source": "a", "target": "b"}}])",
       "a-b:1"},
      {R"({"edges": [["a", "b", {"weight": 2}], {"from": "b", "to": "c", "properties": {"weight": 3}}]})",
       "a-b:2 b-c:3"},
      {"<graphml><graph><node id='a'/><node id='b'/><edge source='a' target='a' weight='2'/>"
       "<edge source='a' target='b'><data key='weight'>\n 3\n</data></edge></graph></graphml>",
       "a-a:2 a-b:3"},
      {"1 Al Ng\n2 Bo\n3 Cy\n#\n1 2 knows\n2 3\n", "Al Ng-Bo:1 Bo-Cy:1"},
      {"*Vertices 2\n*Links\n0 1 2\n", "0-1:2"},
      {"*Vertices 3 1\n*Matrix\n2 0\n", "1-2:2"},
  };
  for (const auto& [text, edges] : cases) EXPECT_EQ(refusal_of(text), "read as " + edges) << text;
}

/// Each of ten nodes is linked to the next two.
std::string ring_of(fmt::format_string<int, int> row) {
  std::string text;
  for (int edge = 0; edge < 20; ++edge) text += fmt::format(row, edge / 2, (edge / 2 + 1 + edge % 2) % 10);
  return text;
}

TEST(Tables, AreAskedAboutWhereTheGraphShowsAMisreading) {
  const std::pair<std::string, std::string> cases[] = {
      {ring_of("{},{}.0\n"), "would be two nodes"},
      {ring_of("{:03},{}\n"), "would be two nodes"},
      {ring_of("[{} {}]\n"), "would be two nodes"},
      {ring_of("n{}: n{}\n"), "would be two nodes"},
      {ring_of("edge({},{}).\n"), "would be two nodes"},
      {ring_of("{} {}\n") + "20 rows\n", "remove the last row"},
      {"n 20\n" + ring_of("{} {}\n"), "remove the first row"},
      {"source,target\nint,int\n" + ring_of("{},{}\n"), "remove the first row"},
      {ring_of("n{},n{},p,q,r,s\n"), "nothing says which of the 6 columns"},
      {"study,place,farm_a,farm_b\n" + ring_of("s,p,a{},b{}\n"), "--source 3 --destination 4"},
      {ring_of("{},likes,9{},3\n"), "--source 1 --destination 3"},
      {"from,to\nid,id\n" + ring_of("n{},n{}\n"), "the row of 'id' and 'id'"},
      {"| from | to |\n|---|---|\n" + ring_of("| n{} | n{} |\n"), "the row of '---'"},
      {ring_of("n{},n{},2\n") + "Total,Total,40\nn1,n7,2\n", "the row of 'Total'"},
      {ring_of("n{},n{},2\n") + "Mittel,alle,2\n", "the row of 'Mittel'"},
      {ring_of("n{},n{}\n") + "n1,?\nn2,?\n", "'?' would be a node"},
      {ring_of("{},{}\n") + "1,-999\n2,-999\n", "'-999' would be a node"},
      {"V1,V2,V3\n" + ring_of("a{},v,p{}\n"), "--source 1 --destination 3"},
      {"pair,count\n" + ring_of("{}-{},3\n"), "a column for each end"}};
  for (const auto& [text, advice] : cases) {
    EXPECT_NE(refusal_of(text).find(advice), std::string::npos) << text << refusal_of(text);
    EXPECT_TRUE(refusal_of(text, {.format = "edges"}).starts_with("read as")) << text;
  }
  EXPECT_EQ(io::parse_graph(ring_of("u{},i{}\n"), "", {}).graph.nodes(), 20U);
  EXPECT_EQ(io::parse_graph(ring_of("{} {}\n") + "3 X\n", "", {}).graph.nodes(), 11U);
}

TEST(Tables, MayNumberTheirNodesAlongBothEdges) {
  for (std::string text : {"0", "NaN"}) {
    text += ",11,12,13,14,15,16,17,18\n11,0,2,0,0,0,0,0,0\n12,2,0,0,0,0,0,0,0\n";
    for (int node = 13; node <= 18; ++node) text += fmt::format("{},0,0,0,0,0,0,0,0\n", node);
    EXPECT_EQ(refusal_of(text), "read as 11-12:2") << text;
  }
}

TEST(Sif, IsNotTakenOnTheWordOfItsExtension) {
  const std::pair<std::string, std::string> cases[] = {
      {"a\tlikes\tb\tc\nb\thates\tc\n", "read as a-b:1 a-c:1 b-c:1"},
      {"source\tinteraction\ttarget\na\tpp\tb\nb\tpp\tc\n", "read as a-b:1 b-c:1"},
      {"PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\na\tpp\tb\nb\tpp\tc\n", "read as a-b:1 b-c:1"},
      {"a\tb\t2\nb\tc\t3\n", "read as a-b:2 b-c:3"},
      {"a\tpp\tb\t2\nb\tpp\tc\t3\n", "column 4 may hold targets"},
      {"a interacts with b\nb interacts with c\n", "export the list with tabs"}};
  for (const auto& [text, wanted] : cases)
    EXPECT_NE(refusal_of(text, {}, "net.sif").find(wanted), std::string::npos)
        << refusal_of(text, {}, "net.sif");
}

TEST(Options, ChooseColumnsDirectionAndRepeats) {
  EXPECT_EQ(edges_of("x,n,y,m\na,2,b,3\n", {.source = "y", .destination = "1", .weight = "M"}), "a-b:3");
  EXPECT_EQ(edges_of("1 2 1700000000\n", {.weight = "none"}), "1-2:1");
  EXPECT_EQ(edges_of("1 2 -5\n2 3 0\n", {.graph = {.unweighted = true}}), "1-2:1");
  EXPECT_EQ(edges_of("1 2\n1 2\n2 3\n", {.graph = {.repeats = Repeats::kSum}}), "1-2:2 2-3:1");
  EXPECT_EQ(edges_of("*Vertices 3\n*Arcs\n2 1\n*Edges\n2 3\n", {.graph = {.directed = true}}),
            "2-1:1 2-3:1 3-2:1");
  EXPECT_EQ(edges_of("a b\nc d\nd e\n", {.graph = {.largest_component = true}}), "c-d:1 d-e:1");
  EXPECT_EQ(edges_of("who whom\nc d\n", {.header = true}), "c-d:1");
  EXPECT_EQ(edges_of("\xE0 b\n", {.encoding = "WINDOWS-1251"}), "b-\xD0\xB0:1");
}

TEST(Notices, NoGuessIsSilent) {
  const std::pair<std::string, std::string> cases[] = {
      {"1 2 3\n", "column 3 is read as the weight"},
      {"a,b,year\n1,2,1999\n", "not read as weights: 'year'"},
      {"1 2\n1 2\n", "merged 1 repeated edge"},
      {"*Vertices 2\n*Arcs\n1 2\n", "one-way arcs"},
      {"source,target\n1,2.0\n2,3.0\n", "'2' and '2.0' are two nodes"},
      {"source,target\nAnn,Bo\nANN,Bo\n", "'Ann' and 'ANN' are two nodes"},
      {"who whom\nc d\n", "--header yes"}};
  for (const auto& [text, wanted] : cases) {
    std::string notices;
    edges_of(text, {.graph = {.notify = [&](const std::string& notice) { notices += notice; }}});
    EXPECT_NE(notices.find(wanted), std::string::npos) << text << notices;
  }
}

TEST(Weights, OnesAddUpLikeAnyOthers) {
  for (const char* text :
       {"source,target,weight\n1,2,1\n1,2,1\n2,3,1\n", "1 2 {'weight': 1}\n1 2 {'weight': 1}\n2 3 {}\n",
        "*Vertices 3\n*Edges\n1 2 1\n1 2 1\n2 3 1\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 1.0\n2 1 1.0\n3 2 1.0\n"}) {
    EXPECT_EQ(edges_of(text), "1-2:2 2-3:1") << text;
    EXPECT_EQ(edges_of(text, {.weight = "none"}), "1-2:1 2-3:1") << text;
  }
  EXPECT_EQ(edges_of("1 2 {}\n1 2 {}\n"), "1-2:1");
  EXPECT_EQ(edges_of("1 2 1e200\n2 3 2e200\n"), "1-2:1e+200 2-3:2e+200");
}

TEST(Options, ForColumnsNeverChangeTheFormat) {
  const std::string matrix = "0 2 2 0\n2 0 2 0\n2 2 0 1\n0 0 1 0\n";
  EXPECT_EQ(edges_of(matrix, {.weight = "none"}), "1-2:1 1-3:1 2-3:1 3-4:1");
  EXPECT_EQ(edges_of(matrix, {.header = false}), edges_of(matrix));
  EXPECT_NE(refusal_of(matrix, {.source = "1"}).find("--format edges"), std::string::npos);
  EXPECT_EQ(edges_of("3 2\n2\n1 3\n2\n", {.weight = "none"}), "1-2:1 2-3:1");
}

TEST(Text, KeepsEveryCharacter) {
  EXPECT_EQ(edges_of("a b\nb ca", {.encoding = "CP1258"}), "a-b:1 b-ca:1");
  EXPECT_EQ(edges_of("from,to\nZo\xEB,Al\n", {.encoding = "windows-1252"}), "Al-Zo\xC3\xAB:1");
  std::string little = "\xFF\xFE\0\0"s;
  std::string big = "\0\0\xFE\xFF"s;
  for (const char c : "a b\nb c\n"s) {
    little += {c, '\0', '\0', '\0'};
    big += {'\0', '\0', '\0', c};
  }
  for (const std::string& text : {little, big}) EXPECT_EQ(edges_of(text), "a-b:1 b-c:1");
  EXPECT_EQ(
      edges_of(
          R"(graph [ node [ id 1 label "&auml;&yuml;&euro;" ] node [ id 2 label "&Omega;&T;" ] edge [ source 1 target 2 ] ])"),
      "\u00E4\u00FF\u20AC-\u03A9&T;:1");
}

TEST(Gml, IsToldFromItsStructureAndNeedsNoIdOnALoneNode) {
  EXPECT_EQ(edges_of("# Friendship graph [Zachary 1977]\n1 2\n"), "1-2:1");
  EXPECT_EQ(edges_of("source,target\n\"a graph [x]\",b\n"), "a graph [x]-b:1");
  const std::string text =
      R"(Creator "a" graph [ node [ id 1 ] node [ id 2 ] node [ label "lone" ] edge [ source 1 target 2 ] ])";
  EXPECT_EQ(edges_of(text), "1-2:1");
  EXPECT_EQ(io::parse_graph(text, "", {}).graph.nodes(), 3U);
}

TEST(BadInput, IsRefusedWithTheLineAndTheCause) {
  const std::string banner = "%%MatrixMarket matrix coordinate pattern general\n";
  std::string nested = "graph ";
  for (int depth = 0; depth < 300; ++depth) nested += "[ a ";
  const std::pair<std::string, std::string> cases[] = {
      {" \n", "empty"},
      {"ab\0\0cd"s, "binary"},
      {"Zo\xC3\xAB \xC3\x85sa\nZo\xEB Al\n", "line 2: the text is not UTF-8"},
      {"from,to\nZo\xEB,Al\n", "--encoding windows-1252"},
      {"source,target\n1,NA\n", "'NA' would be a node"},
      {"<?xml encoding='ascii\n'?>\xFF", "the text is not 'ascii'"},
      {"cedar pine\ncedar fir, Jr\nlarch, Jr pine\n", "line 1: this may be a title, or an edge"},
      {"cedar fir, Jr {'weight': 2}\nlarch, Jr pine {'weight': 3}\n", "export the graph with tabs"},
      {"cedar fir, Jr {}\nlarch, Jr pine {}\n", "export the graph with tabs"},
      {"PK\3\4", "cut short"},
      {"\x1F\x8B\x08", "cut short"},
      {"<!DOCTYPE html><html>", "web page"},
      {banner + "3 3 2\n1 2\n", "2 entries promised, 1 found"},
      {banner + "3 3 1\n1 2\n2 3\n", "line 4: 1 entries were promised"},
      {banner + "3 3 1\n1 4\n", "line 3: node 4 of 3"},
      {banner + "3 3 1\n0 1\n", "line 3: node 0 of 3"},
      {banner + "3 3 1\n1 2 5\n", "line 3: the entry has more values"},
      {"%%MatrixMarket matrix coordinate pattern symmetric\n3 4 1\n1 2\n", "must be square"},
      {banner + "3 3 0\n", "without edges"},
      {banner + "1000000000000 1000000000000 1\n", "past the limit"},
      {banner + "900000000 900000000 900000000\n1 2\n", "1 found"},
      {"%%MatrixMarket matrix coordinate complex general\n", "complex"},
      {"%%MatrixMarket matrix array real general\n2 2\n0\n1\n", "cut short"},
      {"1 2 1\n2 3 -1\n", "line 2: negative weight"},
      {"1 2 nan\n2 3 1\n", "line 1: the weight 'nan' is not a number"},
      {"1 2 1\n2 3 inf\n", "line 2: the weight 'inf' is infinite"},
      {"1;2;1.5\n2;3;1,234\n", "line 2: the weight '1,234' mixes"},
      {"1 2 1700000000\n", "--weight none"},
      {",w,x,y,z\na,about 1,0,0,2\nb,0,1,0,0\nc,0,0,1,0\nd,0,1,0,1\n", "line 2: the weight 'about 1'"},
      {",x,y,z\na,1,0,0\nb,0,1,2\nTotal,1,1,2\n", "holds totals"},
      {"from,to,weight\na,b,2\nTotal,,2\n", "line 3: an edge needs two nodes"},
      {"a b 1\nb c \u22121\n", "line 2: negative weight"},
      {"1,7,8,2\n2,8,9,3\n3,9,7,2\n4,7,6,5\nEND\n", "--"},
      {"1 2\n2 3\n3 4 5 6\n", "line 3: the row has 4 fields"},
      {"source,target\na,b\n,c\n", "line 3: an edge needs two nodes"},
      {"source,target\na,b\n\"c,d\n", "line 3: a closing quote"},
      {"3 3\n2 3\n1 3\n1 2\n", "--format metis"},
      {"0 1 1\n1 0 1\n1 1 0\n", "--format matrix"},
      {"*Vertices 2\n*Edges\n1 3\n", "line 3: node 3 of 2"},
      {"*Vertices 2\n*Matrix\n0 1\n", "4 matrix values promised, 2 found"},
      {"graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", "line 3: the edge names '2'"},
      {"graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: the node id '1' is declared twice"},
      {"graph [ node [ id 1 ]", "never closed"},
      {nested, "nest deeper"},
      {"<graphml><graph>\n<node id='a'/>", "line 2: the XML is damaged or cut short"},
      {"<?xml version='1.0'?><!DOCTYPE a [<!ENTITY b 'c'>]><graphml/>", "DOCTYPE"},
  };
  for (const auto& [text, wanted] : cases) {
    const std::string refusal = refusal_of(text);
    EXPECT_NE(refusal.find(wanted), std::string::npos) << text << "\n" << refusal;
  }
}

TEST(BadInput, AQuestionShowsItsRow) {
  EXPECT_TRUE(refusal_of("# log\n7 8 1700000000\n").ends_with("the row is '7 8 1700000000'"));
  EXPECT_TRUE(refusal_of("0 1 1\n1 0 1\n1 1 0\n").ends_with("the row is '0 1 1'"));
}

TEST(Members, NoSecondGraphIsDropped) {
  const std::string nodes = "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] ";
  const std::string gml = nodes + "edge [ source 1 target 2 ] ] " + nodes + "edge [ source 2 target 3 ] ]";
  for (const std::string& text : {gml, "dl n=3 nm=2 format=edgelist1\ndata:\n1 2\n!\n2 3\n"s}) {
    EXPECT_NE(refusal_of(text).find("--member"), std::string::npos) << text;
    EXPECT_EQ(edges_of(text, {.member = "1"}), "1-2:1");
    EXPECT_EQ(edges_of(text, {.member = "2"}), "2-3:1");
  }
}

TEST(BadInput, DamagedMetisIsNoEdgeList) {
  ReadOptions options;
  EXPECT_NE(refusal_of("4 3\n2\n1 3\n", options, "cut.graph").find("4 nodes promised, 2 found"),
            std::string::npos);
  options.format = "metis";
  EXPECT_NE(refusal_of("3 1\n2\n3\n\n", options).find("both ends"), std::string::npos);
}

}  // namespace
}  // namespace modcsa
