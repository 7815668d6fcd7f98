! The baseline's answers case by case: diameters in, flexibilities out, both as raw doubles.
! lap_sweep.py builds this with the module of lap_textbook.f90.
program answers
  use textbook
  implicit none
  real(8), allocatable :: d(:)
  integer :: bytes, i
  open (10, file='diameters.bin', access='stream', status='old')
  inquire (10, size=bytes)
  allocate (d(bytes/8))
  read (10) d
  open (11, file='flexibilities.bin', access='stream', status='replace')
  write (11) [(example_2_flexibility([1, 1, 1]*d(i)), i=1, size(d))]
end program
