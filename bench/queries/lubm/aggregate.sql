SELECT m.o AS d, count(*) AS enrolments, count(DISTINCT c.o) AS courses
FROM memberOf m JOIN takesCourse c USING (s) GROUP BY d
