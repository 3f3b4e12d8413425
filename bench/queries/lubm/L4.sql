WITH RECURSIVE above(d, u) AS (
  SELECT s, o FROM subOrganizationOf
  UNION SELECT d, e.o FROM above JOIN subOrganizationOf e ON e.s = u),
stayed AS MATERIALIZED (
  SELECT m.s AS x, d, u FROM memberOf m JOIN undergraduateDegreeFrom f USING (s) JOIN above ON d = m.o AND u = f.o)
SELECT x, d, u FROM type t JOIN stayed ON t.s = x WHERE t.o = id('ub:GraduateStudent')
