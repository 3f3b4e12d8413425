SELECT a.s AS x, a.o AS y, t.o AS z
FROM advisor a JOIN teacherOf t ON t.s = a.o JOIN takesCourse c ON c.s = a.s AND c.o = t.o
  JOIN type ty ON ty.s = a.o JOIN type tx ON tx.s = a.s
WHERE ty.o = id('ub:FullProfessor') AND tx.o = id('ub:UndergraduateStudent')
