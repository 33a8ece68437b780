' Ties a workbook's calls to this add-in. A workbook without such calls is only read.
Option Explicit
Option Private Module

Private Const ADDIN_FILE As String = "$addin"

Public Sub XlSolarBind(ByVal book As Workbook)
    Dim wasSaved As Boolean, hadEvents As Boolean, isLinked As Boolean
    If book.IsAddin Then Exit Sub
    wasSaved = book.Saved
    hadEvents = Application.EnableEvents
    ' The workbook's own macros must not notice, and whatever fails, the settings are put back.
    On Error Resume Next
    Application.EnableEvents = False
    isLinked = RepointLinks(book)
    If Not isLinked Then EnterCallsAgain book
    Application.EnableEvents = hadEvents
    If wasSaved And Not book.Saved Then book.Saved = True
End Sub

' Excel stores a bound call with the path of its author's add-in. True where the workbook has such a link.
Private Function RepointLinks(ByVal book As Workbook) As Boolean
    Dim links As Variant, link As Variant, path As String
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Function
    For Each link In links
        path = "\" & Replace(LCase(link), "/", "\")
        If Right(path, Len(ADDIN_FILE) + 1) = "\" & ADDIN_FILE Then
            RepointLinks = True
            If LCase(link) <> LCase(ThisWorkbook.FullName) Then
                book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
            End If
        End If
    Next
End Function

' A bare name, as xlsolar and LibreOffice write it, binds when its formula is entered again.
Private Sub EnterCallsAgain(ByVal book As Workbook)
    Dim found As New Collection, sheet As Worksheet, item As Object, calculation As Long
    For Each sheet In book.Worksheets
        CollectCalls sheet, found
    Next
    On Error Resume Next
    For Each item In book.Names
        EnterNameAgain item
    Next
    If found.Count = 0 Then Exit Sub

    calculation = Application.Calculation
    Application.Calculation = xlCalculationManual
    For Each item In found
        EnterCellAgain item
    Next
    Application.Calculation = calculation
End Sub

Private Sub CollectCalls(ByVal sheet As Worksheet, ByVal found As Collection)
    Dim formulaCells As Range, area As Range, formulas As Variant
    Dim rowNumber As Long, columnNumber As Long, previous As String, isOurs As Boolean
    On Error Resume Next
    Set formulaCells = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    On Error GoTo 0
    If formulaCells Is Nothing Then Exit Sub
    For Each area In formulaCells.Areas
        ' In R1C1 form a filled column is one text, which is then examined once.
        formulas = area.FormulaR1C1
        If IsArray(formulas) Then
            For columnNumber = 1 To UBound(formulas, 2)
                For rowNumber = 1 To UBound(formulas, 1)
                    If formulas(rowNumber, columnNumber) <> previous Then
                        previous = formulas(rowNumber, columnNumber)
                        isOurs = CallsOurs(previous)
                    End If
                    If isOurs Then found.Add area.Cells(rowNumber, columnNumber)
                Next
            Next
        ElseIf CallsOurs(formulas) Then
            found.Add area
        End If
    Next
End Sub

Private Function CallsOurs(ByVal formula As String) As Boolean
    Dim stretches As Variant, beforeBrackets As Variant, stretch As Long, bracket As Long
    ' Every second stretch between quotes is text.
    stretches = Split(UCase(Unmarked(formula)), """")
    For stretch = 0 To UBound(stretches) Step 2
        beforeBrackets = Split(stretches(stretch), "(")
        For bracket = 0 To UBound(beforeBrackets) - 1
            If InStr(XlSolarNames(), " " & LastWord(beforeBrackets(bracket)) & " ") > 0 Then
                CallsOurs = True
                Exit Function
            End If
        Next
    Next
End Function

Private Function LastWord(ByVal source As String) As String
    Dim position As Long
    For position = Len(source) To 1 Step -1
        If Not (Mid(source, position, 1) Like "[A-Z0-9_.!]") Then Exit For
    Next
    LastWord = Mid(source, position + 1)
End Function

' Excel puts this mark before a function that it did not know when it saved the file.
Private Function Unmarked(ByVal formula As String) As String
    Unmarked = Replace(formula, "_xludf.", "", 1, -1, vbTextCompare)
End Function

Private Sub EnterNameAgain(ByVal definedName As Object)
    If CallsOurs(definedName.RefersTo) Then definedName.RefersTo = Unmarked(definedName.RefersTo)
End Sub

Private Sub EnterCellAgain(ByVal cell As Object)
    If cell.HasArray Then
        If cell.Address = cell.CurrentArray.Cells(1, 1).Address Then
            cell.CurrentArray.FormulaArray = Unmarked(cell.FormulaArray)
        End If
    ElseIf HasFormula2(cell) Then
        cell.Formula2 = Unmarked(cell.Formula2)
    Else
        cell.Formula = Unmarked(cell.Formula)
    End If
End Sub

' Only an Excel with dynamic arrays has it, and there Formula would stop a spill.
Private Function HasFormula2(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasFormula2 = (cell.Formula2 <> "")
End Function
