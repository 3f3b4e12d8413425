SELECT s AS x, a.o AS advisor, c.o AS course
FROM type t JOIN advisor a USING (s) LEFT JOIN teachingAssistantOf c USING (s)
WHERE t.o = id('ub:GraduateStudent')
