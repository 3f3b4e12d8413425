WITH RECURSIVE below(d, u) AS (
  SELECT e.s, e.o FROM subOrganizationOf e SEMI JOIN type t ON t.s = e.o AND t.o = id('ub:University')
  UNION SELECT e.s, u FROM below JOIN subOrganizationOf e ON e.o = d)
SELECT a.s AS paper, u
FROM publicationAuthor a JOIN (FROM worksFor UNION ALL FROM memberOf) m ON m.s = a.o JOIN below ON d = m.o
