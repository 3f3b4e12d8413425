WITH RECURSIVE above(x, d, y) AS (
  SELECT h.s, h.o, h.o FROM headOf h SEMI JOIN type t ON t.s = h.s AND t.o = id('ub:FullProfessor')
  UNION SELECT x, d, e.o FROM above JOIN subOrganizationOf e ON e.s = y)
SELECT x, d, y FROM above SEMI JOIN type t ON t.s = y AND t.o = id('ub:University')
