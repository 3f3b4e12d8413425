#include "bench/generate/lubm.h"

#include <array>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "bench/generate/random.h"

namespace asterism::generate {
namespace {

constexpr std::string_view rdf_type = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
constexpr std::string_view ontology = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#";
constexpr uint64_t degree_universities = 1000;
constexpr uint64_t research_areas = 30;

struct Rank {
  std::string_view name;
  uint64_t min_members, max_members;
  uint64_t min_publications, max_publications;
};

/// The professors come first.
constexpr std::array<Rank, 4> ranks{{{"FullProfessor", 7, 10, 15, 20},
                                     {"AssociateProfessor", 10, 14, 10, 18},
                                     {"AssistantProfessor", 8, 11, 5, 10},
                                     {"Lecturer", 5, 7, 0, 5}}};
constexpr size_t professor_ranks = 3;

std::string numbered(std::string_view kind, uint64_t number) { return std::string(kind) + std::to_string(number); }

class LubmWriter {
 public:
  LubmWriter(uint64_t seed, TripleWriter& out) : random_(seed), out_(out) {}

  void write_university(uint64_t number) {
    const std::string iri = university(number);
    const std::string name = numbered("University", number);
    text(iri, "name", name);
    const uint64_t departments = random_.between(15, 25);
    for (uint64_t department = 0; department < departments; ++department) {
      const std::string label = numbered("Department", department);
      department_ = {};
      department_.host.append(label).append(".").append(name).append(".edu");
      department_.iri = "http://www." + department_.host;
      declare(department_.iri, "Department", department);
      link(department_.iri, "subOrganizationOf", iri);
      write_department();
    }
  }

 private:
  struct Department {
    std::string host;
    std::string iri;
    std::array<uint64_t, ranks.size()> members{};
    uint64_t courses = 0;
    uint64_t graduate_courses = 0;
    std::vector<std::string> publications;
  };

  /// The view lasts until the next call.
  std::string_view term(std::string_view name) {
    term_.resize(ontology.size());
    return term_.append(name);
  }
  void link(std::string_view subject, std::string_view property, std::string_view object) {
    out_.link(subject, term(property), object);
  }
  void text(std::string_view subject, std::string_view property, std::string_view value) {
    out_.text(subject, term(property), value);
  }
  void type(std::string_view subject, std::string_view kind) { out_.link(subject, rdf_type, term(kind)); }
  void declare(std::string_view subject, std::string_view kind, uint64_t number) {
    type(subject, kind);
    text(subject, "name", numbered(kind, number));
  }

  std::string in_department(std::string_view kind, uint64_t number) const {
    std::string iri;
    iri.reserve(department_.iri.size() + 32);
    iri.append(department_.iri).append("/").append(kind).append(std::to_string(number));
    return iri;
  }

  /// A university gets its type when it is first mentioned, also if it is only the source of a degree.
  std::string university(uint64_t number) {
    std::string iri = numbered("http://www.University", number) + ".edu";
    if (typed_universities_.insert(number).second) type(iri, "University");
    return iri;
  }

  void write_degree(std::string_view person, std::string_view property) {
    link(person, property, university(random_.below(degree_universities)));
  }

  std::string write_person(std::string_view kind, uint64_t number, std::string_view affiliation) {
    std::string iri = in_department(kind, number);
    declare(iri, kind, number);
    link(iri, affiliation, department_.iri);
    text(iri, "emailAddress", numbered(kind, number) + "@" + department_.host);
    text(iri, "telephone", "xxx-xxx-xxxx");
    return iri;
  }

  void write_department() {
    uint64_t faculty = 0;
    for (size_t rank = 0; rank < ranks.size(); ++rank) {
      department_.members[rank] = random_.between(ranks[rank].min_members, ranks[rank].max_members);
      for (uint64_t member = 0; member < department_.members[rank]; ++member) write_faculty_member(rank, member);
      faculty += department_.members[rank];
    }
    link(in_department(ranks[0].name, random_.below(department_.members[0])), "headOf", department_.iri);
    const uint64_t undergraduates = random_.between(8 * faculty, 14 * faculty);
    for (uint64_t student = 0; student < undergraduates; ++student) write_undergraduate(student);
    const uint64_t graduates = random_.between(3 * faculty, 4 * faculty);
    for (uint64_t student = 0; student < graduates; ++student) write_graduate(student);
    write_assistants(graduates);
    const uint64_t groups = random_.between(10, 20);
    for (uint64_t group = 0; group < groups; ++group) {
      const std::string iri = in_department("ResearchGroup", group);
      type(iri, "ResearchGroup");
      link(iri, "subOrganizationOf", department_.iri);
    }
  }

  void write_faculty_member(size_t rank, uint64_t number) {
    const std::string iri = write_person(ranks[rank].name, number, "worksFor");
    write_taught_courses(iri, "Course", department_.courses);
    write_taught_courses(iri, "GraduateCourse", department_.graduate_courses);
    for (const char* degree : {"undergraduateDegreeFrom", "mastersDegreeFrom", "doctoralDegreeFrom"}) {
      write_degree(iri, degree);
    }
    if (rank < professor_ranks) text(iri, "researchInterest", numbered("Research", random_.below(research_areas)));
    const uint64_t publications = random_.between(ranks[rank].min_publications, ranks[rank].max_publications);
    for (uint64_t publication = 0; publication < publications; ++publication) {
      std::string paper = iri + numbered("/Publication", publication);
      declare(paper, "Publication", publication);
      link(paper, "publicationAuthor", iri);
      department_.publications.push_back(std::move(paper));
    }
  }

  void write_taught_courses(std::string_view teacher, std::string_view kind, uint64_t& count) {
    for (const uint64_t end = count + random_.between(1, 2); count < end; ++count) {
      const std::string course = in_department(kind, count);
      declare(course, kind, count);
      link(teacher, "teacherOf", course);
    }
  }

  void write_advisor(std::string_view student) {
    const size_t rank = random_.below(professor_ranks);
    link(student, "advisor", in_department(ranks[rank].name, random_.below(department_.members[rank])));
  }

  void write_undergraduate(uint64_t number) {
    const std::string iri = write_person("UndergraduateStudent", number, "memberOf");
    for (const uint64_t course : random_.distinct(random_.between(2, 4), department_.courses)) {
      link(iri, "takesCourse", in_department("Course", course));
    }
    if (random_.below(5) == 0) write_advisor(iri);
  }

  void write_graduate(uint64_t number) {
    const std::string iri = write_person("GraduateStudent", number, "memberOf");
    for (const uint64_t course : random_.distinct(random_.between(1, 3), department_.graduate_courses)) {
      link(iri, "takesCourse", in_department("GraduateCourse", course));
    }
    write_degree(iri, "undergraduateDegreeFrom");
    write_advisor(iri);
    for (const uint64_t paper : random_.distinct(random_.between(0, 5), department_.publications.size())) {
      link(department_.publications[paper], "publicationAuthor", iri);
    }
  }

  /// No student is an assistant of both kinds, and no course has two.
  void write_assistants(uint64_t graduates) {
    const auto courses = random_.distinct(random_.between(graduates / 5, graduates / 4), department_.courses);
    const auto students = random_.distinct(courses.size() + random_.between(graduates / 4, graduates / 3), graduates);
    for (size_t position = 0; position < students.size(); ++position) {
      const std::string iri = in_department("GraduateStudent", students[position]);
      type(iri, position < courses.size() ? "TeachingAssistant" : "ResearchAssistant");
      if (position < courses.size()) link(iri, "teachingAssistantOf", in_department("Course", courses[position]));
    }
  }

  Random random_;
  TripleWriter& out_;
  std::string term_{ontology};
  std::unordered_set<uint64_t> typed_universities_;
  Department department_;
};

}  // namespace

void write_lubm(uint64_t universities, uint64_t seed, TripleWriter& out) {
  LubmWriter writer(seed, out);
  for (uint64_t university = 0; university < universities; ++university) writer.write_university(university);
}

}  // namespace asterism::generate
